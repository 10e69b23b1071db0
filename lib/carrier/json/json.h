/* MARC-in-JSON: {"leader": "...", "fields": [{"001": "..."}, {"200": {"subfields": [...]}}]}. */
#ifndef MW_CARRIER_JSON_JSON_H
#define MW_CARRIER_JSON_JSON_H

#include "carrier/common/carrier.h"

enum {
    MW_JSON_DEPTH_LIMIT = 64 /* a record needs five levels */
};

extern const mw_carrier_reader mw_json_reader;
extern const mw_carrier_writer mw_json_writer;
extern const mw_carrier_writer mw_json_array_writer;

/* An empty frame stands for the records that an array which was never closed may have lost. */
mw_status mw_json_parse(void *state, const mw_frame *frame, const mw_parse_target *target);

#endif
