libinternal_la_SOURCES += lib/carrier/carrier.c lib/carrier/carrier.h
libinternal_la_SOURCES += lib/carrier/input.c lib/carrier/input.h
libinternal_la_SOURCES += lib/carrier/reader.h
libinternal_la_SOURCES += lib/carrier/writer.h
