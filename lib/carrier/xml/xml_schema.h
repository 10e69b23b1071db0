/* What the XML schemas of MARCXML and MarcXchange demand of a record. */
#ifndef MW_CARRIER_XML_XML_SCHEMA_H
#define MW_CARRIER_XML_XML_SCHEMA_H

#include "core/problem.h"
#include "core/record.h"

typedef enum mw_xml_schema {
    MW_XML_NO_SCHEMA,
    MW_XML_MARC21_SLIM,
    MW_XML_MARCXCHANGE /* version 2, in which the leader is optional */
} mw_xml_schema;

/* Puts digits where ISO 2709's own numbers, which mean nothing in XML, break the schema. */
void mw_xml_schema_fit_leader(mw_xml_schema schema, char leader[MW_LEADER_SIZE]);

/* Warns of whatever else in a record, to be written with this leader, the schema does not allow. */
void mw_xml_schema_check(mw_xml_schema schema, const mw_record *record,
                         const char leader[MW_LEADER_SIZE], mw_problems *problems);

#endif
