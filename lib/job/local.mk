libinternal_la_SOURCES += lib/job/batch.c lib/job/batch.h
libinternal_la_SOURCES += lib/job/check.c lib/job/register.c lib/job/register.h
libinternal_la_SOURCES += lib/job/conversion.c lib/job/conversion.h
libinternal_la_SOURCES += lib/job/conversion_stage.c
libinternal_la_SOURCES += lib/job/crosswalk/crosswalk.c lib/job/crosswalk/crosswalk.h
libinternal_la_SOURCES += lib/job/crosswalk/entries.c lib/job/crosswalk/entries.h
libinternal_la_SOURCES += lib/job/crosswalk/flow.c lib/job/crosswalk/flow.h
libinternal_la_SOURCES += lib/job/crosswalk/flow_call.c
libinternal_la_SOURCES += lib/job/crosswalk/markdown.c lib/job/crosswalk/markdown.h
libinternal_la_SOURCES += lib/job/crosswalk/notes.c
libinternal_la_SOURCES += lib/job/crosswalk/places.c
libinternal_la_SOURCES += lib/job/destination.c lib/job/destination.h
libinternal_la_SOURCES += lib/job/envelope.c lib/job/envelope.h
libinternal_la_SOURCES += lib/job/explain.c lib/job/explain.h lib/job/explain_text.c
libinternal_la_SOURCES += lib/job/finding.c lib/job/finding.h
libinternal_la_SOURCES += lib/job/html.c lib/job/html.h
libinternal_la_SOURCES += lib/job/html_fields.c
libinternal_la_SOURCES += lib/job/html_sample.c
libinternal_la_SOURCES += lib/job/html_tabulation.c
libinternal_la_SOURCES += lib/job/input_files.c lib/job/input_files.h
libinternal_la_SOURCES += lib/job/inspection.c lib/job/inspection.h
libinternal_la_SOURCES += lib/job/job.c lib/job/job.h
libinternal_la_SOURCES += lib/job/options.c lib/job/options.h
libinternal_la_SOURCES += lib/job/output.c lib/job/output.h
libinternal_la_SOURCES += lib/job/output_set.c lib/job/output_set.h
libinternal_la_SOURCES += lib/job/pipeline.c lib/job/pipeline.h
libinternal_la_SOURCES += lib/job/printable.c lib/job/printable.h
libinternal_la_SOURCES += lib/job/public.c lib/job/public.h
libinternal_la_SOURCES += lib/job/public_converter.c
libinternal_la_SOURCES += lib/job/public_reader.c
libinternal_la_SOURCES += lib/job/public_record.c
libinternal_la_SOURCES += lib/job/public_writer.c
libinternal_la_SOURCES += lib/job/rejects.c lib/job/rejects.h
libinternal_la_SOURCES += lib/job/report.c lib/job/report.h
libinternal_la_SOURCES += lib/job/report_html.c
libinternal_la_SOURCES += lib/job/report_json.c
libinternal_la_SOURCES += lib/job/results.c lib/job/results.h
libinternal_la_SOURCES += lib/job/sampler.c lib/job/sampler.h
libinternal_la_SOURCES += lib/job/stage.h
libinternal_la_SOURCES += lib/job/summary.c
libinternal_la_SOURCES += lib/job/survey.c lib/job/survey.h lib/job/survey_profile.c
libinternal_la_SOURCES += lib/job/survey_text.c
libinternal_la_SOURCES += lib/job/value_counts.c lib/job/value_counts.h

EXTRA_DIST += lib/job/report.css
nodist_libinternal_la_SOURCES += report_style.c
CLEANFILES += report_style.c
report_style.c: lib/job/report.css
	$(AM_V_GEN){ echo '#include "job/html.h"' && echo 'const unsigned char mw_report_style[] = {' && \
	    od -An -v -tu1 $(srcdir)/lib/job/report.css | sed 's/[0-9][0-9]*/&,/g' && \
	    echo '0};'; } >$@.tmp && mv $@.tmp $@

libmarcwalk_la_LDFLAGS += -export-symbols $(srcdir)/lib/marcwalk.sym
EXTRA_libmarcwalk_la_DEPENDENCIES = lib/marcwalk.sym
EXTRA_DIST += lib/marcwalk.sym
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = lib/marcwalk.pc
libinternal_la_SOURCES += lib/job/tables.c
