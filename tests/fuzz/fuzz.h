/* What the fuzz targets share: reading records from memory, and checking what comes of them. */
#ifndef MW_TESTS_FUZZ_H
#define MW_TESTS_FUZZ_H

#include "carrier/reader.h"
#include "carrier/writer.h"
#include "map/target.h"

/* libFuzzer calls these. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A broken promise is a finding. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
_Noreturn void fail(const char *file, int line, const char *promise);

typedef void record_visitor(const mw_record *record, void *context);

/* Visits each record that is not rejected, and gives their number. */
size_t read_records(mw_text bytes, mw_read_options options, record_visitor *visit, void *context);

/* What is written must read back, and with the same fields unless the writer warned. */
void require_round_trip(const mw_record *record, const char *carrier, const char *charset);

/* Runs the target, checks its ledger, and writes what it made. False if it rejects the record. */
bool require_sound_mapping(const mw_target *target, const mw_record *record);

#endif
