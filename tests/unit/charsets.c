/* Decoding, encoding, normal forms and double encoding. The codes are those of the standards. */
#include "harness.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "text/decode.h"
#include "text/doubled.h"
#include "text/encode.h"
#include "text/unicode.h"

#define ESC "\x1b"
#define BAD "\uFFFD"

static void assert_decodes(const char *name, const char *bytes, const char *expected, size_t faults)
{
    mw_charset charset;
    mw_error error;
    assert_int_equal(mw_charset_find(&charset, name, &error), MW_OK);
    mw_decoder decoder = {0};
    mw_buffer out = {0};
    mw_bad_bytes bad = {0};
    mw_decode(&decoder, &charset, mw_text_of(bytes), &out, &bad);
    assert_text(mw_buffer_text(&out), expected);
    assert_int_equal(bad.count, faults);
    mw_decoder_free(&decoder);
    mw_buffer_free(&out);
}

static void assert_encodes(const char *name, const char *text, const char *expected, size_t lacks)
{
    mw_charset charset;
    mw_error error;
    assert_int_equal(mw_charset_find(&charset, name, &error), MW_OK);
    mw_encoder *encoder = mw_encoder_new(&charset, false);
    mw_buffer out = {0};
    mw_lacking lacking = {0};
    mw_encode(encoder, mw_text_of(text), &out, &lacking);
    assert_text(mw_buffer_text(&out), expected);
    assert_int_equal(lacking.count, lacks);
    mw_encoder_free(encoder);
    mw_buffer_free(&out);
}

TEST(names_are_spelled_one_way_and_never_ask_for_loss)
{
    mw_charset charset;
    mw_error error;
    assert_int_equal(mw_charset_find(&charset, "CP-1250", &error), MW_OK);
    assert_string_equal(charset.name, "windows-1250");
    assert_int_equal(mw_charset_find(&charset, "ISO 5426", &error), MW_OK);
    assert_int_equal(charset.kind, MW_CHARSET_ISO5426);
    assert_int_equal(mw_charset_find(&charset, "ascii//IGNORE", &error), MW_BAD_OPTION);
    assert_int_equal(mw_charset_find(&charset, "", &error), MW_BAD_OPTION);
    assert_int_equal(mw_charset_find(&charset, "windos-1250", &error), MW_BAD_OPTION);
    assert_non_null(strstr(error.message, "did you mean \"windows-1250\""));
}

TEST(a_diacritic_moves_behind_its_letter)
{
    assert_decodes("iso5426", "\x88Le \x89\xC2t\xCFs \xE2", "\xC2\x98Le \xC2\x9Ct\u0301s\u030C Đ",
                   0);
    assert_decodes("marc8", "\xE3\xE2o \xEBt\xECs", "o\u0302\u0301 t\u0361s", 0);
}

TEST(escape_sequences_call_in_other_sets)
{
    assert_decodes("marc8", "H" ESC "b2" ESC "sO " ESC "(NmIR" ESC "(B!", "H₂O Мир!", 0);
    assert_decodes("marc8", ESC "$1!0!" ESC "(B " ESC ")Q\xC1", "一 ђ", 0);
    assert_decodes("iso5426", ESC "(NmIR" ESC "(B \xC2o", "Мир o\u0301", 0);
    assert_true(mw_calls_in_a_set(MW_TEXT("m" ESC "p2" ESC "(B")));
    assert_false(mw_calls_in_a_set(MW_TEXT("a" ESC "b and " ESC "[0m")));
}

TEST(the_extended_sets_are_written_as_g1)
{
    assert_encodes("marc8", "Ђорђе é",
                   ESC ")Q\xE1" ESC "(NOR\xC1"
                       "E" ESC "(B" ESC ")E \xE2"
                       "e",
                   0);
    assert_encodes("marc8", "一ђ", ESC "$1!0!" ESC "(B" ESC ")Q\xC1" ESC ")E", 0);
    assert_encodes("marc8", "پ", ESC ")4\xA9" ESC ")E", 0);
    assert_decodes("marc8", ESC ")Q\xC1" ESC ")E\xC1" ESC ")Q" ESC ")!E\xC1", "ђℓℓ", 0);
}

TEST(double_diacritics_are_written_from_either_form)
{
    assert_encodes("marc8", "T\uFE20S\uFE21v n\uFE22g\uFE23", "\xEBT\xECSv \xFAn\xFBg", 0);
    assert_encodes("iso5426", "T\uFE20S\uFE21v n\uFE22g\uFE23", "\xDDT\xDESv \xDDn\xDFg", 0);
    assert_encodes("iso5426", "t\u0361s", "\xDDt\xDEs", 0);
    assert_decodes("iso5426", "\xDDt\xDEs \xDDn\xDFg", "t\u0361s n\u0360g", 0);
    assert_decodes("marc8", "t\xECs", "ts\uFE21", 0);
}

TEST(non_sort_marks_have_a_7_bit_form)
{
    assert_decodes("iso5426",
                   ESC "HLa " ESC "Icit\xC2"
                       "e",
                   "\xC2\x98La \xC2\x9C"
                   "cite\u0301",
                   0);
}

TEST(a_look_alike_from_iconv_counts_as_lacking)
{
    assert_encodes("euc-jp", "一¥", "\xB0\xEC?", 1);
    assert_encodes("shift_jis", "a\\b~c¥", "a?b?c\\", 2);
}

TEST(only_marc8_has_references)
{
    assert_decodes("marc8", "&#x20B4; &#xD800; &#x1E; &", "₴ &#xD800; &#x1E; &", 0);
    assert_decodes("iso5426", "&#x20B4;", "&#x20B4;", 0);
}

TEST(a_bad_byte_costs_one_character)
{
    assert_decodes("utf-8", "č\xFFš\xE2\x82x", "č" BAD "š" BAD "x", 2);
    assert_decodes("windows-1250", "\xE8\x81\x9A", "č" BAD "š", 1);
    assert_decodes("iso-8859-2", "\x9Aola", BAD "ola", 1);
    assert_decodes("iso5426", "x\xFFy\xC2", "x" BAD "y" BAD, 2);
    assert_decodes("marc8", "x" ESC "y" ESC "$1!0!~~~!0!", "x" BAD "y一" BAD "一", 2);
    assert_decodes("euc-jp", "\xB0\xEC\xFF\xB0\xEC", "一" BAD "一", 1);
}

TEST(letters_are_taken_apart_as_the_charset_needs)
{
    assert_encodes("iso5426", "šđ $ n\u0360g", "\xCFs\xF2 $ \xDDn\xDFg", 0);
    assert_encodes("marc8", "ớ t\u0361s", "\xE2\xBC \xEBt\xECs", 0);
    assert_encodes("marc8", "Ми р²", ESC "(NmI" ESC "(B " ESC "(NR" ESC "p2" ESC "s", 0);
    assert_encodes("marc8", "一", ESC "$1!0!" ESC "(B", 0);
}

TEST(what_a_charset_lacks_is_counted_or_referred_to)
{
    assert_encodes("windows-1250", "čЖš", "\xE8?\x9A", 1);
    assert_encodes("iso5426", "Ж", "?", 1);
    assert_encodes("euc-jp", "一𝄞一", "\xB0\xEC?\xB0\xEC", 1);
    assert_encodes("marc8", "𝄞 &#x41; &", "&#x1D11E; &#x0026;#x41; &", 0);
}

TEST(normal_forms_are_those_of_utf8proc)
{
    static const char *const texts[] = {"Čašo\u0323\u0302 ệ q\u0307\u0323", "\u212B\u0958й\u0344",
                                        "\u1112\u1161\u11AB 한 \u0B47\u0B3E", "\u0301a"};
    for (size_t i = 0; i < 2 * MW_COUNT(texts); i++) {
        const char *text = texts[i / 2];
        char *expected = (char *)(i % 2 ? utf8proc_NFC : utf8proc_NFD)((const uint8_t *)text);
        mw_buffer out = {0};
        mw_normalize(mw_text_of(text), i % 2 ? MW_NFC : MW_NFD, &out);
        assert_text(mw_buffer_text(&out), expected);
        mw_buffer_free(&out);
        free(expected);
    }
}

TEST(double_encoding_is_told_from_honest_text)
{
    static const char *const cases[][2] = {
        {"cafÃ© â€“ 8Â°", "café – 8°"}, {"ÄŤaĹˇa", "čaša"}, {"РњРёСЂ Рё РјРёСЂ", "Мир и мир"},
        {"été Ã©tÃ©", "été été"},       {"TĚŠÍN ČŠ", ""},   {"«СССР» «ТАСС»", ""},
        {"«\u00A0café\u00A0» ÇÃO", ""},
    };
    mw_undoubler undoubler = {0};
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        mw_buffer out = {0};
        assert_int_equal(mw_undouble(&undoubler, mw_text_of(cases[i][0]), &out), *cases[i][1] != 0);
        assert_text(mw_buffer_text(&out), cases[i][1]);
        mw_buffer_free(&out);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_spelled_one_way_and_never_ask_for_loss),
        cmocka_unit_test(a_diacritic_moves_behind_its_letter),
        cmocka_unit_test(escape_sequences_call_in_other_sets),
        cmocka_unit_test(the_extended_sets_are_written_as_g1),
        cmocka_unit_test(double_diacritics_are_written_from_either_form),
        cmocka_unit_test(non_sort_marks_have_a_7_bit_form),
        cmocka_unit_test(a_look_alike_from_iconv_counts_as_lacking),
        cmocka_unit_test(only_marc8_has_references),
        cmocka_unit_test(a_bad_byte_costs_one_character),
        cmocka_unit_test(letters_are_taken_apart_as_the_charset_needs),
        cmocka_unit_test(what_a_charset_lacks_is_counted_or_referred_to),
        cmocka_unit_test(normal_forms_are_those_of_utf8proc),
        cmocka_unit_test(double_encoding_is_told_from_honest_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
