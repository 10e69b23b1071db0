libinternal_la_SOURCES += lib/store/claims.c lib/store/claims.h
libinternal_la_SOURCES += lib/store/lookup.c lib/store/lookup.h
libinternal_la_SOURCES += lib/store/packing.c lib/store/packing.h
libinternal_la_SOURCES += lib/store/store.c lib/store/store.h
