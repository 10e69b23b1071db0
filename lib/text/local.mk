libinternal_la_SOURCES += lib/text/cyrillic.c lib/text/cyrillic.h
