/* The vector scans, each against a twin that goes a byte at a time. */
#include "harness.h"

#include "carrier/iso2709/iso2709.h"
#include "text/scan.h"
#include "text/unicode.h"
#include "text/vector.h"

static unsigned byte_at(mw_text text, size_t at, size_t back)
{
    return at >= back ? (unsigned char)text.data[at - back] : 0;
}

static unsigned scan_twin(mw_text text)
{
    unsigned found = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned byte = byte_at(text, i, 0), back1 = byte_at(text, i, 1),
                 back2 = byte_at(text, i, 2);
        if (byte >= 0x80)
            found |= MW_NOT_ASCII;
        bool follows_er = byte_at(text, i, 3) == 0xD0 && (back2 == 0xA0 || back2 == 0xA1);
        bool is_unlike_russian = back1 == 0xC2 || back1 == 0xE2 || (back1 == 0xD0 && byte < 0x90) ||
                                 (back1 == 0xD1 && byte >= 0x90);
        bool follows_latin = back2 == 0xC3 || back2 == 0xC4;
        if ((follows_latin && byte && strchr("\xC2\xC4\xC5\xC6\xCB\xE2", (int)byte)) ||
            (follows_er && is_unlike_russian))
            found |= MW_MAY_BE_DOUBLED;
    }
    uint32_t character;
    for (size_t size; (size = mw_utf8_next(text, &character));)
        text = mw_text_after(text, size);
    return text.size ? found | MW_NOT_UTF8 : found;
}

static bool escapes_twin(mw_text text)
{
    for (size_t i = 0; i < text.size; i++) {
        unsigned byte = byte_at(text, i, 0), back1 = byte_at(text, i, 1);
        if (byte == 0x1B || (back1 == '&' && byte == '#') || (back1 == '\\' && byte == 'u'))
            return true;
    }
    return false;
}

static size_t count_twin(mw_text text, unsigned low, unsigned high)
{
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++)
        count += byte_at(text, i, 0) >= low && byte_at(text, i, 0) <= high;
    return count;
}

static size_t prefix_twin(mw_text text)
{
    size_t size = 0;
    while (size < text.size && byte_at(text, size, 0) < 0x80 && text.data[size] != 0x1B)
        size++;
    return size;
}

static void assert_twins_agree(mw_text text)
{
    /* Whether bytes that are not UTF-8 may be doubled is of no account. */
    unsigned expected = scan_twin(text), moot = expected & MW_NOT_UTF8 ? MW_MAY_BE_DOUBLED : 0;
    assert_int_equal(mw_scan(text) | moot, expected | moot);
    assert_int_equal(mw_has_escapes(text), escapes_twin(text));
    assert_int_equal(mw_count_bytes(text, 0x1D, 0x1F), count_twin(text, 0x1D, 0x1F));
    assert_int_equal(mw_count_bytes(text, 0x80, 0xBF), count_twin(text, 0x80, 0xBF));
    assert_int_equal(mw_is_all_printable(text), count_twin(text, ' ', '~') == text.size);
    assert_int_equal(mw_plain_prefix(text), prefix_twin(text));
}

TEST(every_four_boundary_bytes_agree_across_the_edge_of_a_block)
{
    static const unsigned char edges[] = {0x1B, 0x1E, '&',  '#',  0x80, 0x8F, 0x90,
                                          0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xC3, 0xD0,
                                          0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5};
    const size_t n = sizeof edges;
    for (size_t choice = 0; choice < n * n * n * n; choice++) {
        char bytes[48];
        memset(bytes, 'u', sizeof bytes);
        size_t at = 11 + choice % 7 + 16 * (choice % 11 % 2);
        for (size_t i = 0, rest = choice; i < 4; i++, rest /= n)
            bytes[at + i] = (char)edges[rest % n];
        assert_twins_agree((mw_text){bytes, sizeof bytes});
        assert_twins_agree((mw_text){bytes, at + 4});
    }
}

TEST(every_slice_of_real_text_agrees)
{
    const mw_text text =
        MW_TEXT("Čas \\u in Ж€ 𝄞 &#x; Ã© Р° Рњ СЂ \x1e plain words up to the end 𝄞");
    for (size_t start = 0; start <= text.size; start++)
        for (size_t size = 0; start + size <= text.size; size++)
            assert_twins_agree((mw_text){text.data + start, size});
}

TEST(a_count_does_not_overflow_its_lanes)
{
    char bytes[10001];
    memset(bytes, 0x1E, sizeof bytes);
    assert_int_equal(mw_count_bytes((mw_text){bytes, sizeof bytes}, 0x1D, 0x1F), sizeof bytes);
}

TEST(each_lane_has_its_bit_on_any_machine)
{
    for (unsigned bits = 0; bits < 1U << MW_LANES; bits++) {
        mw_lanes lanes;
        for (size_t i = 0; i < MW_LANES; i++)
            lanes[i] = (signed char)(bits >> i & 1 ? -1 - (int)i : (int)i);
        assert_int_equal(mw_lane_bits(lanes), bits);
        assert_int_equal(mw_lane_bits_portably(lanes), bits);
    }
}

TEST(a_directory_number_is_the_same_a_word_at_a_time)
{
    for (unsigned byte = 0; byte < 256; byte++)
        for (size_t at = 3; at < MW_ENTRY_SIZE; at++) {
            char entry[] = "200909819970";
            entry[at] = (char)byte;
            assert_int_equal(mw_entry_length(entry), mw_iso2709_number(entry + 3, 4));
            assert_int_equal(mw_entry_offset(entry), mw_iso2709_number(entry + 7, 5));
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_four_boundary_bytes_agree_across_the_edge_of_a_block),
        cmocka_unit_test(every_slice_of_real_text_agrees),
        cmocka_unit_test(a_count_does_not_overflow_its_lanes),
        cmocka_unit_test(each_lane_has_its_bit_on_any_machine),
        cmocka_unit_test(a_directory_number_is_the_same_a_word_at_a_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
