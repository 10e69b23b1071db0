libinternal_la_SOURCES += lib/feed/absences.c lib/feed/absences.h
libinternal_la_SOURCES += lib/feed/changes.c lib/feed/changes.h
libinternal_la_SOURCES += lib/feed/feed.c lib/feed/feed.h
libinternal_la_SOURCES += lib/feed/harvest.c lib/feed/harvest.h
libinternal_la_SOURCES += lib/feed/stamp.c lib/feed/stamp.h
libinternal_la_SOURCES += lib/feed/state_file.c lib/feed/state_file.h
