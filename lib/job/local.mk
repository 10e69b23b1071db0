libinternal_la_SOURCES += lib/job/digest.c lib/job/digest.h
libinternal_la_SOURCES += lib/job/work_list.c lib/job/work_list.h
libinternal_la_SOURCES += lib/job/job.c lib/job/job.h
libinternal_la_SOURCES += lib/job/located_problem.c lib/job/located_problem.h
libinternal_la_SOURCES += lib/job/options.c lib/job/options.h
libinternal_la_SOURCES += lib/job/results.c lib/job/results.h

libinternal_la_SOURCES += lib/job/output/access.c lib/job/output/access.h
libinternal_la_SOURCES += lib/job/output/destination.c lib/job/output/destination.h
libinternal_la_SOURCES += lib/job/output/framing.c lib/job/output/framing.h
libinternal_la_SOURCES += lib/job/output/output.c lib/job/output/output.h
libinternal_la_SOURCES += lib/job/output/output_set.c lib/job/output/output_set.h
libinternal_la_SOURCES += lib/job/output/parts.c lib/job/output/parts.h
libinternal_la_SOURCES += lib/job/output/rejects.c lib/job/output/rejects.h
libinternal_la_SOURCES += lib/job/output/sink.c lib/job/output/sink.h

libinternal_la_SOURCES += lib/job/pipeline/batch.c lib/job/pipeline/batch.h
libinternal_la_SOURCES += lib/job/pipeline/input_files.c lib/job/pipeline/input_files.h
libinternal_la_SOURCES += lib/job/pipeline/pipeline.c lib/job/pipeline/pipeline.h
libinternal_la_SOURCES += lib/job/pipeline/stage.h
