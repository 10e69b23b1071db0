libinternal_la_SOURCES += lib/map/example.c lib/map/example.h
libinternal_la_SOURCES += lib/map/expectation.c lib/map/expectation.h
libinternal_la_SOURCES += lib/map/ledger.c lib/map/ledger.h
libinternal_la_SOURCES += lib/map/mapper.c lib/map/mapper.h
libinternal_la_SOURCES += lib/map/overlays.c
libinternal_la_SOURCES += lib/map/route.h
libinternal_la_SOURCES += lib/map/sheet_charset.c lib/map/sheet_charset.h
libinternal_la_SOURCES += lib/map/target.c lib/map/target.h

libinternal_la_SOURCES += lib/map/account/count.c
libinternal_la_SOURCES += lib/map/account/provenance.c lib/map/account/provenance.h
libinternal_la_SOURCES += lib/map/account/tabulation.c lib/map/account/tabulation.h
libinternal_la_SOURCES += lib/map/account/tally.c lib/map/account/tally.h

libinternal_la_SOURCES += lib/map/assemble/assemble.c lib/map/assemble/assemble.h
libinternal_la_SOURCES += lib/map/assemble/assemble_expr.c

libinternal_la_SOURCES += lib/map/builtin/batch_functions.c
libinternal_la_SOURCES += lib/map/builtin/check_functions.c
libinternal_la_SOURCES += lib/map/builtin/copy_functions.c
libinternal_la_SOURCES += lib/map/builtin/field_functions.c
libinternal_la_SOURCES += lib/map/builtin/function.c lib/map/builtin/function.h
libinternal_la_SOURCES += lib/map/builtin/key_functions.c
libinternal_la_SOURCES += lib/map/builtin/list_functions.c
libinternal_la_SOURCES += lib/map/builtin/lookup_functions.c
libinternal_la_SOURCES += lib/map/builtin/mark_functions.c
libinternal_la_SOURCES += lib/map/builtin/order_functions.c
libinternal_la_SOURCES += lib/map/builtin/pattern_functions.c
libinternal_la_SOURCES += lib/map/builtin/serial_functions.c
libinternal_la_SOURCES += lib/map/builtin/text_functions.c
libinternal_la_SOURCES += lib/map/builtin/volume_functions.c lib/map/builtin/volume_functions.h

libinternal_la_SOURCES += lib/map/exec/evaluate.c
libinternal_la_SOURCES += lib/map/exec/look_up.c
libinternal_la_SOURCES += lib/map/exec/mend.c
libinternal_la_SOURCES += lib/map/exec/move.c
libinternal_la_SOURCES += lib/map/exec/operations.h
libinternal_la_SOURCES += lib/map/exec/phrase.c lib/map/exec/phrase.h
libinternal_la_SOURCES += lib/map/exec/punctuate.c
libinternal_la_SOURCES += lib/map/exec/run.c lib/map/exec/run.h
libinternal_la_SOURCES += lib/map/exec/select.c
libinternal_la_SOURCES += lib/map/exec/tidy.c
libinternal_la_SOURCES += lib/map/exec/unmark.c
libinternal_la_SOURCES += lib/map/exec/write.c

libinternal_la_SOURCES += lib/map/state/chain.c
libinternal_la_SOURCES += lib/map/state/draft.c lib/map/state/draft.h
libinternal_la_SOURCES += lib/map/state/elements.c
libinternal_la_SOURCES += lib/map/state/embedded.c
libinternal_la_SOURCES += lib/map/state/exec_context.h
libinternal_la_SOURCES += lib/map/state/leaf.h
libinternal_la_SOURCES += lib/map/state/list.c lib/map/state/list.h
libinternal_la_SOURCES += lib/map/state/mend_note.h
libinternal_la_SOURCES += lib/map/state/memory_limit.c lib/map/state/memory_limit.h
libinternal_la_SOURCES += lib/map/state/origin.c
libinternal_la_SOURCES += lib/map/state/program.h
libinternal_la_SOURCES += lib/map/state/tree.c lib/map/state/tree.h
libinternal_la_SOURCES += lib/map/state/tree_build.c
