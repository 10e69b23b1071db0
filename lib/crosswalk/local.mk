libinternal_la_SOURCES += lib/crosswalk/crosswalk.c lib/crosswalk/crosswalk.h
libinternal_la_SOURCES += lib/crosswalk/entries.c lib/crosswalk/entries.h
libinternal_la_SOURCES += lib/crosswalk/flow.c lib/crosswalk/flow.h
libinternal_la_SOURCES += lib/crosswalk/flow_call.c
libinternal_la_SOURCES += lib/crosswalk/flow_notes.c
libinternal_la_SOURCES += lib/crosswalk/markdown.c lib/crosswalk/markdown.h
libinternal_la_SOURCES += lib/crosswalk/places.c
libinternal_la_SOURCES += lib/crosswalk/sections.c lib/crosswalk/sections.h
