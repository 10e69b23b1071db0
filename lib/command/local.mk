libinternal_la_SOURCES += lib/command/convert/conversion.c lib/command/convert/conversion.h
libinternal_la_SOURCES += lib/command/convert/conversion_stage.c
libinternal_la_SOURCES += lib/command/convert/emptied.c lib/command/convert/emptied.h
libinternal_la_SOURCES += lib/command/convert/id_list.c lib/command/convert/id_list.h
libinternal_la_SOURCES += lib/command/convert/selection.c lib/command/convert/selection.h
libinternal_la_SOURCES += lib/command/convert/stub.c lib/command/convert/stub.h

libinternal_la_SOURCES += lib/command/explain/explain.c lib/command/explain/explain.h
libinternal_la_SOURCES += lib/command/explain/explain_text.c

libinternal_la_SOURCES += lib/command/inspect/check_job.c
libinternal_la_SOURCES += lib/command/inspect/inspection.c lib/command/inspect/inspection.h
libinternal_la_SOURCES += lib/command/inspect/survey_job.c lib/command/inspect/survey_job.h
libinternal_la_SOURCES += lib/command/inspect/survey_profile.c
libinternal_la_SOURCES += lib/command/inspect/survey_text.c
libinternal_la_SOURCES += lib/command/inspect/trials.c lib/command/inspect/trials.h
libinternal_la_SOURCES += lib/command/inspect/uniqueness_index.c lib/command/inspect/uniqueness_index.h
libinternal_la_SOURCES += lib/command/inspect/value_counts.c lib/command/inspect/value_counts.h

libinternal_la_SOURCES += lib/command/links/links.c lib/command/links/links.h

libinternal_la_SOURCES += lib/command/tables/tables_job.c

libinternal_la_SOURCES += lib/command/diff/comparable.c lib/command/diff/comparable.h
libinternal_la_SOURCES += lib/command/diff/compare_files.c
libinternal_la_SOURCES += lib/command/diff/compare_mappings.c
libinternal_la_SOURCES += lib/command/diff/comparison.c lib/command/diff/comparison.h
libinternal_la_SOURCES += lib/command/diff/diff_page.c
libinternal_la_SOURCES += lib/command/diff/diff_text.c
libinternal_la_SOURCES += lib/command/diff/differences.c lib/command/diff/differences.h
libinternal_la_SOURCES += lib/command/diff/field_changes.c lib/command/diff/field_changes.h
libinternal_la_SOURCES += lib/command/diff/ignored_places.c lib/command/diff/ignored_places.h

libinternal_la_SOURCES += lib/command/service/reply.c lib/command/service/reply.h
libinternal_la_SOURCES += lib/command/service/record_ends.c lib/command/service/record_ends.h
libinternal_la_SOURCES += lib/command/service/responder.c lib/command/service/responder.h
libinternal_la_SOURCES += lib/command/service/service.c lib/command/service/service.h
libinternal_la_SOURCES += lib/command/service/stream.c
