libinternal_la_SOURCES += lib/fetch/connection.c lib/fetch/connection.h
libinternal_la_SOURCES += lib/fetch/credentials.c lib/fetch/credentials.h
libinternal_la_SOURCES += lib/fetch/fetch_job.c
libinternal_la_SOURCES += lib/fetch/quote.c lib/fetch/quote.h
libinternal_la_SOURCES += lib/fetch/request.c lib/fetch/request.h
libinternal_la_SOURCES += lib/fetch/server.c lib/fetch/server.h
libinternal_la_SOURCES += lib/fetch/session.c lib/fetch/session.h
libinternal_la_SOURCES += lib/fetch/sru_answer.c lib/fetch/sru_answer.h
