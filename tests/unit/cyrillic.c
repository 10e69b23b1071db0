/* Latin to Cyrillic, and look-alike letters back. */
#include "harness.h"

#include "arena_fixture.h"
#include "text/cyrillic.h"

#define SERBIAN(latin) mw_to_cyrillic(MW_TEXT(latin), false, &arena)
#define MACEDONIAN(latin) mw_to_cyrillic(MW_TEXT(latin), true, &arena)

TEST(the_serbian_alphabet_in_both_cases)
{
    assert_text(SERBIAN("abvgdđežzijklljmnnjoprstćufhcčdžš"), "абвгдђежзијклљмнњопрстћуфхцчџш");
    assert_text(SERBIAN("ABVGDĐEŽZIJKLLJMNNJOPRSTĆUFHCČDŽŠ"), "АБВГДЂЕЖЗИЈКЛЉМНЊОПРСТЋУФХЦЧЏШ");
}

TEST(a_digraph_takes_the_case_of_its_first_letter)
{
    assert_text(SERBIAN("Ljuba Njegoš Džep"), "Љуба Његош Џеп");
    assert_text(SERBIAN("\u01C4\u01C5\u01C6 \u01C7\u01C8\u01C9 \u01CA\u01CB\u01CC"), "ЏЏџ ЉЉљ ЊЊњ");
}

TEST(macedonian_has_three_letters_of_its_own)
{
    assert_text(MACEDONIAN("Ǵorǵi Ḱosev Ẑvezda"), "Ѓорѓи Ќосев Ѕвезда");
    assert_text(MACEDONIAN("Gjorgji KJOSEV dzid džeb"), "Ѓорѓи ЌОСЕВ ѕид џеб");
    assert_text(MACEDONIAN("Đorđi kuća"), "Ѓорѓи куќа");
    assert_text(SERBIAN("nadzor gj kj"), "надзор гј кј");
}

TEST(decomposed_letters_count_as_composed)
{
    assert_text(SERBIAN("C\u030Cic\u0301 dz\u030Cak"), "Чић џак");
    assert_text(MACEDONIAN("g\u0301 K\u0301 dz\u030C"), "ѓ Ќ џ");
}

TEST(what_has_no_counterpart_stays)
{
    assert_text(SERBIAN("82-3 Wxyq é e\u0301 ж \xFF"), "82-3 Wxyq é e\u0301 ж \xFF");
    assert_text(SERBIAN(""), "");
}

TEST(lookalikes_turn_latin)
{
    assert_text(mw_fold_lookalikes(MW_TEXT("č \u0430ж\u0421\u0458 1"), &arena), "č aжCj 1");
    mw_text none = MW_TEXT("abc жш \xD0");
    assert_ptr_equal(mw_fold_lookalikes(none, &arena).data, none.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_serbian_alphabet_in_both_cases),
        cmocka_unit_test(a_digraph_takes_the_case_of_its_first_letter),
        cmocka_unit_test(macedonian_has_three_letters_of_its_own),
        cmocka_unit_test(decomposed_letters_count_as_composed),
        cmocka_unit_test(what_has_no_counterpart_stays),
        cmocka_unit_test(lookalikes_turn_latin),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
