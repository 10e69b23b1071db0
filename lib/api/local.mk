libinternal_la_SOURCES += lib/api/public.c lib/api/public.h
libinternal_la_SOURCES += lib/api/public_converter.c
libinternal_la_SOURCES += lib/api/public_job.c
libinternal_la_SOURCES += lib/api/public_reader.c
libinternal_la_SOURCES += lib/api/public_record.c
libinternal_la_SOURCES += lib/api/public_writer.c

libmarcwalk_la_LDFLAGS += -export-symbols $(srcdir)/lib/marcwalk.sym
EXTRA_libmarcwalk_la_DEPENDENCIES = lib/marcwalk.sym
EXTRA_DIST += lib/marcwalk.sym
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = lib/marcwalk.pc
