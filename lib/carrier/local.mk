libinternal_la_SOURCES += lib/carrier/carriers.c lib/carrier/carriers.h
libinternal_la_SOURCES += lib/carrier/charset_statement.c lib/carrier/charset_statement.h
libinternal_la_SOURCES += lib/carrier/charset_detector.c lib/carrier/charset_detector.h
libinternal_la_SOURCES += lib/carrier/reader.c lib/carrier/reader.h
libinternal_la_SOURCES += lib/carrier/recode.c lib/carrier/recode.h
libinternal_la_SOURCES += lib/carrier/writer.c lib/carrier/writer.h

libinternal_la_SOURCES += lib/carrier/common/ascii.h
libinternal_la_SOURCES += lib/carrier/common/carrier.h
libinternal_la_SOURCES += lib/carrier/common/fields.c lib/carrier/common/fields.h
libinternal_la_SOURCES += lib/carrier/common/flatten.c lib/carrier/common/flatten.h
libinternal_la_SOURCES += lib/carrier/common/leader.c lib/carrier/common/leader.h
libinternal_la_SOURCES += lib/carrier/common/paging.c lib/carrier/common/paging.h
libinternal_la_SOURCES += lib/carrier/common/quote_bytes.c lib/carrier/common/quote_bytes.h

libinternal_la_SOURCES += lib/carrier/input/foreign.c lib/carrier/input/foreign.h
libinternal_la_SOURCES += lib/carrier/input/input.c lib/carrier/input/input.h
libinternal_la_SOURCES += lib/carrier/input/unpack.h
libinternal_la_SOURCES += lib/carrier/input/unpack_gzip.c
libinternal_la_SOURCES += lib/carrier/input/unpack_wide.c
libinternal_la_SOURCES += lib/carrier/input/zeros.c lib/carrier/input/zeros.h

libinternal_la_SOURCES += lib/carrier/iso2709/iso2709.h
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_field.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_frame.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_isis.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_parse.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_plain.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_recover.c
libinternal_la_SOURCES += lib/carrier/iso2709/iso2709_write.c

libinternal_la_SOURCES += lib/carrier/json/json.h
libinternal_la_SOURCES += lib/carrier/json/json_bisis.c lib/carrier/json/json_bisis.h
libinternal_la_SOURCES += lib/carrier/json/json_cursor.c lib/carrier/json/json_cursor.h
libinternal_la_SOURCES += lib/carrier/json/json_values.c lib/carrier/json/json_values.h
libinternal_la_SOURCES += lib/carrier/json/json_frame.c
libinternal_la_SOURCES += lib/carrier/json/json_parse.c
libinternal_la_SOURCES += lib/carrier/json/json_write.c

libinternal_la_SOURCES += lib/carrier/notation/bisis_read.c
libinternal_la_SOURCES += lib/carrier/notation/bracket_read.c
libinternal_la_SOURCES += lib/carrier/notation/bracket_write.c
libinternal_la_SOURCES += lib/carrier/notation/cobiss_heading.c
libinternal_la_SOURCES += lib/carrier/notation/line_read.c
libinternal_la_SOURCES += lib/carrier/notation/line_write.c
libinternal_la_SOURCES += lib/carrier/notation/mnemonic.c lib/carrier/notation/mnemonic.h
libinternal_la_SOURCES += lib/carrier/notation/mrk_read.c
libinternal_la_SOURCES += lib/carrier/notation/mrk_write.c
libinternal_la_SOURCES += lib/carrier/notation/notation.h
libinternal_la_SOURCES += lib/carrier/notation/notation_cut.c
libinternal_la_SOURCES += lib/carrier/notation/notation_frame.c
libinternal_la_SOURCES += lib/carrier/notation/notation_parse.c
libinternal_la_SOURCES += lib/carrier/notation/notation_write.c

libinternal_la_SOURCES += lib/carrier/plain/csv_write.c
libinternal_la_SOURCES += lib/carrier/plain/plain.h
libinternal_la_SOURCES += lib/carrier/plain/text_write.c

libinternal_la_SOURCES += lib/carrier/xml/libxml_error.h
libinternal_la_SOURCES += lib/carrier/xml/xml.h
libinternal_la_SOURCES += lib/carrier/xml/xml_build.c lib/carrier/xml/xml_build.h
libinternal_la_SOURCES += lib/carrier/xml/xml_envelope.c lib/carrier/xml/xml_envelope.h
libinternal_la_SOURCES += lib/carrier/xml/xml_escape.h
libinternal_la_SOURCES += lib/carrier/xml/xml_extent.c lib/carrier/xml/xml_extent.h
libinternal_la_SOURCES += lib/carrier/xml/xml_frame.c lib/carrier/xml/xml_frame.h
libinternal_la_SOURCES += lib/carrier/xml/xml_parse.c lib/carrier/xml/xml_parse.h
libinternal_la_SOURCES += lib/carrier/xml/xml_read.c
libinternal_la_SOURCES += lib/carrier/xml/xml_scan.c lib/carrier/xml/xml_scan.h
libinternal_la_SOURCES += lib/carrier/xml/xml_schema.c lib/carrier/xml/xml_schema.h
libinternal_la_SOURCES += lib/carrier/xml/xml_scope.c lib/carrier/xml/xml_scope.h
libinternal_la_SOURCES += lib/carrier/xml/xml_text.c lib/carrier/xml/xml_text.h
libinternal_la_SOURCES += lib/carrier/xml/xml_write.c
