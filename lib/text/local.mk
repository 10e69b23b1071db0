libinternal_la_SOURCES += lib/text/cyrillic.c lib/text/cyrillic.h
libinternal_la_SOURCES += lib/text/charset.c lib/text/charset.h
libinternal_la_SOURCES += lib/text/decode.c lib/text/decode.h
libinternal_la_SOURCES += lib/text/doubled.c lib/text/doubled.h
libinternal_la_SOURCES += lib/text/encode.c lib/text/encode.h
libinternal_la_SOURCES += lib/text/guess.c lib/text/guess.h
libinternal_la_SOURCES += lib/text/scan.c lib/text/scan.h
libinternal_la_SOURCES += lib/text/unicode.c lib/text/unicode.h
