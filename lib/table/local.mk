libinternal_la_SOURCES += lib/table/compile/amend.c
libinternal_la_SOURCES += lib/table/compile/compile_codes.c
libinternal_la_SOURCES += lib/table/compile/compile_expr.c
libinternal_la_SOURCES += lib/table/compile/compile_inspection.c
libinternal_la_SOURCES += lib/table/compile/compile_name.c
libinternal_la_SOURCES += lib/table/compile/compile_output.c
libinternal_la_SOURCES += lib/table/compile/compile_punctuation.c
libinternal_la_SOURCES += lib/table/compile/compile_rule.c
libinternal_la_SOURCES += lib/table/compile/compiler.h
libinternal_la_SOURCES += lib/table/compile/definitions.c
libinternal_la_SOURCES += lib/table/compile/formats.c lib/table/compile/formats.h
libinternal_la_SOURCES += lib/table/compile/gather.c
libinternal_la_SOURCES += lib/table/compile/shortcuts.c
libinternal_la_SOURCES += lib/table/compile/table.c lib/table/compile/table.h

libinternal_la_SOURCES += lib/table/parse/lexer.c lib/table/parse/lexer.h
libinternal_la_SOURCES += lib/table/parse/parse_codes.c
libinternal_la_SOURCES += lib/table/parse/parse_declaration.c
libinternal_la_SOURCES += lib/table/parse/parse_expr.c
libinternal_la_SOURCES += lib/table/parse/parse_format.c
libinternal_la_SOURCES += lib/table/parse/parse_inspection.c
libinternal_la_SOURCES += lib/table/parse/parse_punctuation.c
libinternal_la_SOURCES += lib/table/parse/parse_rule.c
libinternal_la_SOURCES += lib/table/parse/parse_selection.c
libinternal_la_SOURCES += lib/table/parse/parser.h

libinternal_la_SOURCES += lib/table/sheet/code_file.c lib/table/sheet/code_file.h
libinternal_la_SOURCES += lib/table/sheet/sheet.c lib/table/sheet/sheet.h

libinternal_la_SOURCES += lib/table/syntax/codes.c lib/table/syntax/codes.h
libinternal_la_SOURCES += lib/table/syntax/naming.c lib/table/syntax/naming.h
libinternal_la_SOURCES += lib/table/syntax/presence.h
libinternal_la_SOURCES += lib/table/syntax/punctuation.h
libinternal_la_SOURCES += lib/table/syntax/setting.h
libinternal_la_SOURCES += lib/table/syntax/source.c lib/table/syntax/source.h
libinternal_la_SOURCES += lib/table/syntax/spellings.c lib/table/syntax/spellings.h
libinternal_la_SOURCES += lib/table/syntax/syntax.c lib/table/syntax/syntax.h
libinternal_la_SOURCES += lib/table/syntax/value.h
