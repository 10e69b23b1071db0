libinternal_la_SOURCES += lib/map/pending.c
