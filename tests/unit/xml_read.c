/* Reading XML: shapes, envelopes, untidiness, damage and limits. */
#include "xml_harness.h"

#define ID(id) "<controlfield tag='001'>" id "</controlfield>"
#define RECORD(id) "<record>" ID(id) "</record>"
#define TITLE(content)                                                                             \
    "<record><datafield tag='200' ind1='1' ind2=' '>" content "</datafield></record>"
#define BETWEEN(middle) "<collection>\n" RECORD("1") "\n" middle "\n" RECORD("3") "\n</collection>"
#define SRU(content)                                                                               \
    "<z:searchRetrieveResponse xmlns:z='urn:z'>" content "</z:searchRetrieveResponse>"
#define HIT(content)                                                                               \
    "<z:record><z:recordSchema>x</z:recordSchema><z:recordData>" content                           \
    "</z:recordData></z:record>"
#define OAI(content) "<OAI-PMH><ListRecords>" content "</ListRecords></OAI-PMH>"
#define ITEM(content) "<record><header>h</header><metadata>" content "</metadata></record>"
#define COMPLAINT                                                                                  \
    "<diagnostic><uri>info:srw/diagnostic/1/10</uri>\n<message>a &lt; b</message></diagnostic>"

/* `problem` is part of what is said, or NULL if nothing is. */
static void expect(const char *xml, const char *records, const char *problem)
{
    reading result = read_xml(mw_text_of(xml), SIZE_MAX);
    if (result.status != MW_END)
        fail_msg("%s: %s", xml, result.error.message);
    assert_text(mw_buffer_text(&result.records), records);
    if (problem)
        assert_holds(mw_buffer_text(&result.problems), problem);
    else
        assert_text(mw_buffer_text(&result.problems), "");
    reading_free(&result);
}

static void expect_refusal(mw_text xml, const char *message)
{
    reading result = read_xml(xml, SIZE_MAX);
    assert_int_equal(result.status, MW_BAD_INPUT);
    assert_holds(mw_text_of(result.error.message), message);
    reading_free(&result);
}

static void expect_middle_rejected(const char *xml, const char *problem)
{
    expect(xml, "001 1\nrejected\n001 3\n", problem);
}

TEST(names_are_matched_without_their_namespaces)
{
    expect("<m:collection xmlns:m='http://www.loc.gov/MARC21/slim'><m:record type='Holdings'>"
           "<m:leader>00000ny  a22000003n 4500</m:leader><m:controlfield tag='001'>1"
           "</m:controlfield></m:record></m:collection>",
           "LDR 00000ny  a22000003n 4500 | 001 1\n", NULL);
    expect("<p:record><p:controlfield tag='001'>1</p:controlfield></p:record>", "001 1\n", NULL);
    expect("<izvoz><datum>danas</datum><record><datafield tag='000' ind1=' ' ind2=' '>"
           "<subfield code='x'>7</subfield></datafield></record></izvoz>",
           "000 ## $x 7\n", NULL);
}

TEST(markup_in_comments_cdata_and_attributes_is_not_markup)
{
    expect(BETWEEN("<!--" RECORD("2") "--><?note <record> ?>"), "001 1\n001 3\n", NULL);
    expect("<record id='a/>'><!-- </record> -->" ID("<![CDATA[</record><record>&]]>") "</record>",
           "001 </record><record>&\n", NULL);
    expect(TITLE("<subfield code='>'>a&#13;&#x10D;</subfield><subfield code='&amp;'> </subfield>"),
           "200 1# $> a\rč $&  \n", NULL);
}

TEST(documents_may_follow_one_another)
{
    expect("<?xml version='1.0'?>" RECORD("1") "\r\n\xEF\xBB\xBF<?xml version='1.0'?>"
                                               "<collection>" RECORD("2") "</collection>" RECORD(
                                                   "3") "\n\x1a",
           "001 1\n001 2\n001 3\n", NULL);
    expect("<collection/>", "", NULL);
    expect("<?xml version='1.0'?><export>\n</export>", "", NULL);
}

TEST(envelopes_neither_double_nor_hide_records)
{
    expect(SRU(HIT(RECORD("1")) HIT("<collection>" RECORD("2") RECORD("3") "</collection>")),
           "001 1\n001 2\n001 3\n", NULL);
    expect(OAI(ITEM(RECORD("1")) ITEM("<wrapper>" RECORD("2") "</wrapper>")), "001 1\n001 2\n",
           NULL);
    expect("<hits><record>" RECORD("1") "</record><record><n/>" RECORD("2") "</record></hits>",
           "001 1\n001 2\n", NULL);
    expect(SRU("<z:numberOfRecords>0</z:numberOfRecords>"), "", NULL);
    expect_middle_rejected(
        OAI(ITEM(RECORD("1")) ITEM("<dc><title>T</title></dc>") ITEM(RECORD("3"))),
        "no MARC fields, only this text: \"T\"");
}

#define HEADER(status) "<header" status "><identifier> o:&#x10D;&amp; </identifier></header>"
#define DELETED(rest) "<record>" HEADER(" status='deleted'") rest "</record>"

TEST(an_item_with_no_marc_is_rejected_by_name)
{
#define LIVE(rest) OAI(ITEM(RECORD("1")) "<record>" HEADER("") rest "</record>" ITEM(RECORD("3")))
    expect_middle_rejected(LIVE(""), "the record o:č& empty");
    expect_middle_rejected(LIVE("<metadata/>"), "the record o:č& empty");
    expect_middle_rejected(LIVE("<metadata>\n</metadata><about>x</about>"), "o:č& empty");
    expect_middle_rejected(LIVE("<metadata><collection/></metadata>"), "o:č& empty");
    expect_middle_rejected(LIVE("<metadata>&lt;collection/></metadata>"), "o:č& empty");
    expect_middle_rejected(SRU(HIT(RECORD("1")) HIT("") HIT(RECORD("3"))), "the record empty");
    expect_middle_rejected(SRU(HIT(RECORD("1")) HIT("<collection/>") HIT(RECORD("3"))), "empty");
}

TEST(a_deleted_header_is_a_stub)
{
#define STUB "LDR 00000dam  2200000   450  | 001 o:č&\n"
    expect(OAI(DELETED("") DELETED("<metadata/>") DELETED("<metadata>" RECORD("2") "</metadata>")
                   ITEM(RECORD("3"))),
           STUB STUB STUB "001 3\n", NULL);
    expect(OAI(DELETED("") ITEM("<record><leader>01234nx  a2200055   450 </leader></record>")),
           "LDR 00000dx  a2200000   450  | 001 o:č&\nLDR 01234nx  a2200055   450 \n", NULL);
    expect(OAI("<record><header status='deleted'/></record>"), "rejected\n", "gives no identifier");
}

TEST(another_document_among_the_pages_is_rejected)
{
#define AMID(page) OAI(ITEM(RECORD("1"))) page OAI(ITEM(RECORD("3")))
    expect_middle_rejected(AMID("<html><body>Please wait</body></html>"),
                           "HTML page with the root element <html>: \"Please wait\"");
    expect_middle_rejected(AMID("<!DOCTYPE html><HTML><p>a<br>b"), "an HTML page");
    expect_middle_rejected(AMID("<s:Envelope><s:Fault>Busy</s:Fault></s:Envelope>"), "\"Busy\"");
    expect("<html>a</html>" OAI(ITEM(TITLE("<subfield code='a'>x</subfield>"))),
           "rejected\n200 1# $a x\n", "an HTML page");
    expect("<s:Envelope><s:Body>" SRU(HIT(RECORD("1"))) "</s:Body></s:Envelope>", "001 1\n", NULL);
    expect("<OAI-PMH><error code='noRecordsMatch'>None</error></OAI-PMH>", "", NULL);
}

TEST(attributes_are_read_as_xml_has_them)
{
    expect("<record><datafield xmlns:x='u' tag='245' x:tag='999'/></record>", "245 ##\n",
           "x:tag=\"999\" was left out");
    expect("<m:record xmlns:m='u'><m:datafield m:tag='245'/></m:record>", "245 ##\n", NULL);
#define TWO_FIELDS "<c><record><datafield tag='245'/><datafield tag='246' ind1='0'/></record></c>"
    expect("<!DOCTYPE c [<!ATTLIST datafield\n ind1 CDATA '1' ind2 (4|5) \"4\">]>" TWO_FIELDS
           "<?xml version='1.0'?>" TWO_FIELDS,
           "245 14 | 246 04\n245 ## | 246 0#\n", NULL);
    expect(RECORD("<![CDATA[x <record> y <![CDATA[ z]]>"), "001 x <record> y <![CDATA[ z\n", NULL);
}

TEST(records_packed_as_strings_are_unpacked)
{
    expect(SRU(HIT("&lt;?xml version='1.0'?&gt;&lt;record&gt;&#60;controlfield tag=&quot;001&#x22;>"
                   "&amp;amp;&#269;&lt;/controlfield>&lt;/record>")
                   HIT("<![CDATA[<collection>" RECORD("2") RECORD("3") "</collection>]]>")),
           "001 &č\n001 2\n001 3\n", NULL);
    expect_middle_rejected(SRU(HIT(RECORD("1")) HIT("&lt;record>&lt;leader>") HIT(RECORD("3"))),
                           "has no end tag");
}

#define ESCAPED_DOCUMENT                                                                           \
    "&lt;?xml version='1.0'?>&lt;record>&lt;controlfield "                                         \
    "tag='001'>2&lt;/controlfield>&lt;/record>"

TEST(an_escaped_payload_may_hold_several_documents)
{
    expect(SRU(HIT("&lt;collection>" ESCAPED_DOCUMENT) HIT(RECORD("3"))),
           "rejected\n001 2\n001 3\n", "ends early");
    expect(SRU(HIT(RECORD("1")) HIT("&lt;/z:recordData>" ESCAPED_DOCUMENT) HIT(RECORD("3"))),
           "001 1\n001 2\n001 3\n", NULL);
}

TEST(a_servers_error_is_given_in_its_words)
{
    expect_middle_rejected(SRU(HIT(RECORD("1")) HIT(COMPLAINT) HIT(RECORD("3"))),
                           "server-error : the server sent an error: "
                           "\"info:srw/diagnostic/1/10: a < b\"");
    expect_refusal(MW_TEXT(SRU("<diagnostics>" COMPLAINT "</diagnostics>")), "1/10: a < b");
    expect_refusal(MW_TEXT("<OAI-PMH><error code='badVerb'>No</error></OAI-PMH>"), "badVerb: No");
    expect(SRU(HIT(RECORD("1")) "<diagnostics><uri>info:srw/diagnostic/1/0</uri></diagnostics>"),
           "001 1\n", NULL);
}

TEST(other_xml_is_named)
{
    expect_refusal(MW_TEXT("<!DOCTYPE html><html><p>a<br>b"), "not MARC: it is an HTML page");
    expect_refusal(MW_TEXT("<html><p>A subfield is</p></html>"), "not MARC: it is an HTML page");
    expect_refusal(MW_TEXT("<ss:Workbook><Row/></ss:Workbook>"), "it is a spreadsheet");
    expect_refusal(MW_TEXT("<modsCollection><mods/></modsCollection>"), "it is MODS");
    expect_refusal(MW_TEXT("<collection><stamp/></collection>"), "not MARC");
    expect_refusal(MW_TEXT("<list><record><name>A</name></record></list>"), "root element <list>");
    expect_refusal(MW_TEXT(OAI(ITEM("<dc/>"))), "ask the server for a MARC schema");
}

TEST(untidiness_gives_the_clean_result)
{
    expect(
        "<record><leader>\n  00000nam  2200000   450 \n</leader><controlfield tag='1'>1"
        "</controlfield><datafield tag='10'><subfield code='a '>x</subfield></datafield>"
        "<datafield tag='200' ind1='#' ind2='_' ind3=' '/><datafield tag='300' ind1=''/></record>",
        "LDR 00000nam  2200000   450  | 001 1 | 010 ## $a x | 200 ## | 300 ##\n", NULL);
}

TEST(nothing_in_a_record_is_passed_over_in_silence)
{
    expect(TITLE("<subfield>x</subfield>"), "200 1# $? x\n", "200$?: a subfield has no code");
    expect(TITLE("<subfield code='ab'>x</subfield>"), "200 1# $? x\n", "code \"ab\"");
    expect(TITLE("<subfield code='a'>x<i>y</i>z</subfield>"), "200 1# $a xyz\n", "<i>");
    expect(TITLE(" x <subfield code='a'>y</subfield>"), "200 1# $? x $a y\n", "in no subfield");
    expect(TITLE("<subfeld code='a'>x</subfeld>"), "200 1# $? x\n", "<subfeld>");
    expect("<record>" ID("1") "<note>a<b>c</b></note></record>", "001 1\n", "its text \"ac\"");
    expect("<record>" ID("1") "lost</record>", "001 1\n", "\"lost\" is in no field");
    expect("<record><datafield tag='200' ind3='7'/></record>", "200 ##\n", "ind3=\"7\"");
    expect("<record><datafield tag='200' ind1='12'/></record>", "200 ##\n", "indicator \"12\"");
    expect("<record><leader>00000nčm</leader></record>", "LDR 00000n m  2200000   450 \n",
           "the leader \"00000nčm\"");
}

TEST(embedded_data_becomes_embedded_fields)
{
    expect("<record><datafield tag='461' ind2='1'><embeddeddata>" ID(
               "77") "<datafield tag='200' ind1='1'><subfield code='a'>Set</subfield></datafield>"
                     "</embeddeddata></datafield></record>",
           "461 #1 $1 00177 $1 2001  $a Set\n", NULL);
}

TEST(a_record_that_cannot_be_marc_is_rejected)
{
    expect_middle_rejected(BETWEEN("<record/>"), "neither a leader nor a field");
    expect_middle_rejected(BETWEEN("<record><datafield tag='2000'/></record>"), "tag \"2000\"");
    expect_middle_rejected(BETWEEN("<record><datafield/></record>"), "tag \"\"");
    expect_middle_rejected(BETWEEN("<record><subfield code='a'/></record>"), "<subfield> stands");
    expect_middle_rejected(BETWEEN("<record><leader>a</leader><leader>b</leader></record>"),
                           "second leader");
}

TEST(ill_formed_xml_costs_one_record)
{
    expect_middle_rejected(BETWEEN(RECORD("\nA & B")), "at line 4: an ampersand");
    expect_middle_rejected(BETWEEN(RECORD("1 < 2")), "at line 3: a \"<\" starts no tag");
    expect_middle_rejected(BETWEEN(RECORD("\x1b")), "bad-xml");
    expect_middle_rejected(BETWEEN(TITLE("<subfield code='a'>x")),
                           "</datafield> comes where </subfield> is due");
    expect_middle_rejected(BETWEEN("<record>" ID("2")), "at line 3 has no end tag");
    expect_middle_rejected(BETWEEN("<record><lea"), "has no end tag");
    expect_middle_rejected(BETWEEN(ID("2") "</record>"), "in no <record> element");
    expect_middle_rejected(BETWEEN("<recrd>" ID("2") "</record>"), "\"<recrd><controlfield");
    expect_middle_rejected(BETWEEN("<record id='>" ID("2") "</record>"), "bad-xml");
    expect_middle_rejected(BETWEEN("<!-- never closed"), "bad-xml");
    expect_middle_rejected(OAI(ITEM(RECORD("1")) ITEM("<record>" ID("2")) ITEM(RECORD("3"))),
                           "has no end tag");
}

TEST(an_unclosed_section_does_not_borrow_a_later_end)
{
    expect("<c>" RECORD("<![CDATA[1") RECORD("2") RECORD("<![CDATA[3]]>") "</c>",
           "rejected\n001 2\n001 3\n", "bad-xml");
    expect("<c>" RECORD("<!--1") RECORD("2") RECORD("<!-- -->3") "</c>", "rejected\n001 2\n001 3\n",
           "bad-xml");
}

TEST(an_open_quotation_in_a_document_type_hides_no_record)
{
    expect("<!DOCTYPE c 'a><c>" RECORD("1") RECORD("it's") "</c>", "rejected\n001 1\n001 it's\n",
           "bad-xml");
}

TEST(a_document_that_ends_early_says_so)
{
    expect("<c>" RECORD("1") "<record>" ID("2"), "001 1\nrejected\n", "middle of this record");
    expect("<c>" RECORD("1") "\n", "001 1\nrejected\n", "truncated : the XML ends early, before");
    expect("<?xml version='1.0'?>", "rejected\n", "truncated");
    expect_middle_rejected("<c>" RECORD("1") "<?xml version='1.0'?><c>" RECORD("3") "</c>",
                           "truncated");
}

TEST(entities_are_never_expanded)
{
    expect("<!DOCTYPE c [<!-- it's --><!ENTITY a '<record>]>'><!ENTITY b SYSTEM 'in'>]>"
           "<c>" RECORD("&a;") RECORD("&b;") RECORD("3") "</c>",
           "rejected\nrejected\n001 3\n", "&b; at line 1 is not one of XML's own five");
    expect_middle_rejected(BETWEEN(RECORD("<!DOCTYPE c [<!ENTITY a 'x'>]>&a;")), "bad-xml");
}

static mw_buffer repeated(const char *start, const char *piece, size_t count, const char *end)
{
    mw_buffer xml = {0};
    mw_buffer_add_string(&xml, start);
    for (size_t i = 0; i < count; i++)
        mw_buffer_add_string(&xml, piece);
    mw_buffer_add_string(&xml, end);
    *mw_buffer_room(&xml, 1) = '\0';
    return xml;
}

TEST(limits_are_named)
{
    mw_buffer xml = repeated("", "<a>", 100, "");
    expect_refusal(mw_buffer_text(&xml), "deeper than the limit of 64");
    mw_buffer_free(&xml);
    xml = repeated("<record>" ID("1"), "<a>", 100000, "</record>" RECORD("2"));
    expect(xml.data, "rejected\n001 2\n", "deeper than the limit of 64");
    mw_buffer_free(&xml);
    xml = repeated("<record><leader", " a='>'", 100000, "/></record>" RECORD("2"));
    expect(xml.data, "rejected\n001 2\n", "longer than the limit of 16 KiB");
    mw_buffer_free(&xml);
    xml = repeated("<record>", "", 0, "");
    for (size_t i = 0; i < 10000; i++)
        mw_buffer_format(&xml, "<a%zu/>", i);
    mw_buffer_format(&xml, "%s%c", ID("1") "</record>" RECORD("2"), '\0');
    expect(xml.data, "rejected\n001 2\n", "more different names");
    mw_buffer_free(&xml);
}

TEST(rejects_keep_their_bytes_and_namespaces)
{
    reading result = read_xml(MW_TEXT("<a xmlns:m='urn:outer' xmlns:x='urn:x'><b xmlns:m='urn:m'>"
                                      "<m:record><m:leader>&</m:leader></m:record></b></a>"),
                              SIZE_MAX);
    mw_buffer_add_byte(&result.rejects, '\0');
    assert_string_equal(
        result.rejects.data,
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<collection>\n"
        "<collection xmlns:x=\"urn:x\" xmlns:m=\"urn:m\">\n"
        "<m:record><m:leader>&</m:leader></m:record>\n</collection>\n</collection>\n");
    reading_free(&result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_matched_without_their_namespaces),
        cmocka_unit_test(markup_in_comments_cdata_and_attributes_is_not_markup),
        cmocka_unit_test(documents_may_follow_one_another),
        cmocka_unit_test(envelopes_neither_double_nor_hide_records),
        cmocka_unit_test(an_item_with_no_marc_is_rejected_by_name),
        cmocka_unit_test(a_deleted_header_is_a_stub),
        cmocka_unit_test(another_document_among_the_pages_is_rejected),
        cmocka_unit_test(attributes_are_read_as_xml_has_them),
        cmocka_unit_test(records_packed_as_strings_are_unpacked),
        cmocka_unit_test(an_escaped_payload_may_hold_several_documents),
        cmocka_unit_test(a_servers_error_is_given_in_its_words),
        cmocka_unit_test(other_xml_is_named),
        cmocka_unit_test(untidiness_gives_the_clean_result),
        cmocka_unit_test(nothing_in_a_record_is_passed_over_in_silence),
        cmocka_unit_test(embedded_data_becomes_embedded_fields),
        cmocka_unit_test(a_record_that_cannot_be_marc_is_rejected),
        cmocka_unit_test(ill_formed_xml_costs_one_record),
        cmocka_unit_test(an_unclosed_section_does_not_borrow_a_later_end),
        cmocka_unit_test(an_open_quotation_in_a_document_type_hides_no_record),
        cmocka_unit_test(a_document_that_ends_early_says_so),
        cmocka_unit_test(entities_are_never_expanded),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(rejects_keep_their_bytes_and_namespaces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
