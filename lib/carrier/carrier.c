/* The lists of carriers. */
#include "carrier/carrier.h"

const mw_carrier_reader *const mw_carrier_readers[] = {
    NULL,
};

const mw_carrier_writer *const mw_carrier_writers[] = {
    NULL,
};
