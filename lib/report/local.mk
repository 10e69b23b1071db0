libinternal_la_SOURCES += lib/report/html.c lib/report/html.h
libinternal_la_SOURCES += lib/report/html_changes.c
libinternal_la_SOURCES += lib/report/html_fields.c
libinternal_la_SOURCES += lib/report/html_sample.c
libinternal_la_SOURCES += lib/report/html_tabulation.c
libinternal_la_SOURCES += lib/report/report.c lib/report/report.h
libinternal_la_SOURCES += lib/report/report_html.c
libinternal_la_SOURCES += lib/report/report_json.c
libinternal_la_SOURCES += lib/report/sampler.c lib/report/sampler.h
libinternal_la_SOURCES += lib/report/summary.c

EXTRA_DIST += lib/report/report.css
nodist_libinternal_la_SOURCES += report_style.c
CLEANFILES += report_style.c
report_style.c: lib/report/report.css
	$(AM_V_GEN){ echo '#include "report/html.h"' && echo 'const unsigned char mw_report_style[] = {' && \
	    od -An -v -tu1 $(srcdir)/lib/report/report.css | sed 's/[0-9][0-9]*/&,/g' && \
	    echo '0};'; } >$@.tmp && mv $@.tmp $@
