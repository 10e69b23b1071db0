/* Latin to Cyrillic, and look-alike letters back. */
#include "harness.h"

#include "arena_fixture.h"
#include "text/cyrillic.h"
#include "text/romanized.h"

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

static mw_shown_text shown(const char *latin, mw_text_kind kind)
{
    const mw_text phrases[] = {MW_TEXT("et al."), MW_TEXT("cm")};
    return mw_show_in_cyrillic(&(mw_romanized){.text = mw_text_of(latin),
                                               .kind = kind,
                                               .latin_phrases = phrases,
                                               .latin_phrase_count = MW_COUNT(phrases)},
                               &arena);
}

#define assert_sure(latin, kind, expected)                                                         \
    do {                                                                                           \
        assert_text(shown(latin, kind).text, expected);                                            \
        assert_int_equal(shown(latin, kind).doubtful.size, 0);                                     \
    } while (0)

TEST(what_is_not_a_native_word_stays_latin)
{
    assert_sure("Uvod u Windows i MP3 [et al.], 24 cm", MW_PROSE,
                "Увод у Windows и MP3 [et al.], 24 cm");
    assert_sure("na (http://a.rs/b), www.nb.rs, nb.rs ili a@b.c", MW_PROSE,
                "на (http://a.rs/b), www.nb.rs, nb.rs или a@b.c");
    assert_sure("Café cmok 10.1000/abc Ана", MW_PROSE, "Café цмок 10.1000/abc Ана");
    assert_sure("", MW_PROSE, "");
    assert_sure("\xFF a.", MW_PROSE, "\xFF а.");
}

TEST(a_prefix_does_not_make_a_digraph)
{
    assert_sure("Nadživeti INJEKCIJA konj odžak", MW_PROSE, "Надживети ИНЈЕКЦИЈА коњ оџак");
}

TEST(the_place_decides_what_is_a_numeral)
{
    assert_sure("Srbija u XIX i II veku, MCMXIV, CIVIL", MW_PROSE,
                "Србија у XIX и II веку, MCMXIV, ЦИВИЛ");
    assert_sure("Knj. I, VI vek, I-IV", MW_PROSE, "Књ. I, VI век, I-IV");
    assert_sure("Ivan V. Lalić, da li vi", MW_PROSE, "Иван В. Лалић, да ли ви");
    assert_sure("VI, vi, vii i 20 str.", MW_NUMBERING, "VI, vi, vii и 20 стр.");
    assert_sure("LI I", MW_NAME, "ЛИ И");
}

TEST(elsewhere_it_is_guessed)
{
    static const struct {
        const char *latin, *cyrillic;
    } cases[] = {{"RAT I MIR", "РАТ И МИР"},
                 {"DA LI ZNAŠ", "ДА ЛИ ЗНАШ"},
                 {"I bi svetlost", "И би светлост"},
                 {"Petar I Karađorđević", "Петар I Карађорђевић"},
                 {"Henri VI", "Хенри VI"}};
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        mw_shown_text result = shown(cases[i].latin, MW_PROSE);
        assert_true(mw_text_is(result.text, cases[i].cyrillic));
        assert_true(result.doubtful.size > 0);
    }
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
        cmocka_unit_test(what_is_not_a_native_word_stays_latin),
        cmocka_unit_test(a_prefix_does_not_make_a_digraph),
        cmocka_unit_test(the_place_decides_what_is_a_numeral),
        cmocka_unit_test(elsewhere_it_is_guessed),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
