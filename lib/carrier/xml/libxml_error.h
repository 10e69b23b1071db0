/* What libxml2 passes to an error handler, which is constant from release 2.12 on. */
#ifndef MW_CARRIER_XML_LIBXML_ERROR_H
#define MW_CARRIER_XML_LIBXML_ERROR_H

#include <libxml/xmlerror.h>
#include <libxml/xmlversion.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError mw_libxml_error;
#else
typedef xmlError mw_libxml_error;
#endif

#endif
