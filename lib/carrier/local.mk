libinternal_la_SOURCES += lib/carrier/carrier.c lib/carrier/carrier.h
libinternal_la_SOURCES += lib/carrier/input.c lib/carrier/input.h
libinternal_la_SOURCES += lib/carrier/reader.c lib/carrier/reader.h
libinternal_la_SOURCES += lib/carrier/writer.c lib/carrier/writer.h
libinternal_la_SOURCES += lib/carrier/iso2709.h lib/carrier/iso2709_read.c lib/carrier/iso2709_write.c
