# tests/unit holds cmocka programs, one source file each. tests/cli holds Python unittest files
# that run the command. A test that exits with 77 is reported as skipped.
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = MARCWALK='$(abs_builddir)/marcwalk'; export MARCWALK;
LDADD = libinternal.la $(CMOCKA_LIBS)
TESTS = $(CLI_TESTS) $(check_PROGRAMS)
include tests/fuzz/local.mk

# The run ends with the tests that were skipped, each with its reason.
check-local: check-TESTS
	@$(AWK) -f $(srcdir)/tools/list-skipped.awk $(TEST_LOGS)

EXTRA_DIST += $(CLI_TESTS) tests/cli/harness.py tests/unit/harness.h

check_PROGRAMS = tests/unit/core
# The slowest come first, so that a parallel run does not end by waiting for one.
CLI_TESTS = tests/cli/fetch.py tests/cli/unimarc_coverage.py tests/cli/limits.py
check_PROGRAMS += tests/unit/cyrillic
check_PROGRAMS += tests/unit/engine
check_PROGRAMS += tests/unit/store
check_PROGRAMS += tests/unit/comarc_values
check_PROGRAMS += tests/unit/numbering
check_PROGRAMS += tests/unit/numbering_model
check_PROGRAMS += tests/unit/statement
EXTRA_DIST += tests/unit/arena_fixture.h
check_PROGRAMS += tests/unit/xml_properties tests/unit/xml_read
EXTRA_DIST += tests/unit/xml_harness.h
check_PROGRAMS += tests/unit/damaged_files
check_PROGRAMS += tests/unit/library
check_PROGRAMS += tests/unit/allocation
tests_unit_allocation_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup
tests_unit_allocation_LDFLAGS += -Wl,--wrap=aligned_alloc
EXTRA_DIST += tests/unit/scratch.h tests/cli/catalogue.py
CLI_TESTS += tests/cli/convert_options.py
CLI_TESTS += tests/cli/convert_outputs.py
CLI_TESTS += tests/cli/convert_problems.py
CLI_TESTS += tests/cli/convert_split.py
CLI_TESTS += tests/cli/convert_threads.py
CLI_TESTS += tests/cli/feed_nights.py
CLI_TESTS += tests/cli/feed_rules.py
CLI_TESTS += tests/cli/links.py
EXTRA_DIST += tests/cli/state-version-1.sql
CLI_TESTS += tests/cli/library_surface.py
check_PROGRAMS += tests/unit/text_carriers tests/unit/text_carrier_properties
EXTRA_DIST += tests/unit/text_carriers.h
CLI_TESTS += tests/cli/text_carriers.py
CLI_TESTS += tests/cli/xml_carriers.py
check_PROGRAMS += tests/unit/scan
check_PROGRAMS += tests/unit/charsets
check_PROGRAMS += tests/unit/facades
CLI_TESTS += tests/cli/charsets.py
CLI_TESTS += tests/cli/irregular_inputs.py tests/cli/every_carrier.py
CLI_TESTS += tests/cli/bisis_json.py
CLI_TESTS += tests/cli/check.py tests/cli/profiles.py tests/cli/survey.py
CLI_TESTS += tests/cli/isbd.py tests/cli/punctuation.py
CLI_TESTS += tests/cli/iso2709.py
CLI_TESTS += tests/cli/convert_targets.py
CLI_TESTS += tests/cli/explain.py
CLI_TESTS += tests/cli/routes.py
CLI_TESTS += tests/cli/to_comarc.py
CLI_TESTS += tests/cli/check_formats.py tests/cli/diff.py
CLI_TESTS += tests/cli/report_browser.py
CLI_TESTS += tests/cli/report_page.py
CLI_TESTS += tests/cli/tables_command.py
CLI_TESTS += tests/cli/unimarc_real.py
CLI_TESTS += tests/cli/marc21.py
CLI_TESTS += tests/cli/marc21_real.py
CLI_TESTS += tests/cli/from_marc21_real.py
CLI_TESTS += tests/cli/from_marc21.py
CLI_TESTS += tests/cli/holdings.py
CLI_TESTS += tests/cli/cut_values.py tests/cli/public.py tests/cli/left_out.py
EXTRA_DIST += tests/cli/stock_examples.py
CLI_TESTS += tests/cli/koha.py tests/cli/folio.py tests/cli/compatibility_holdings_ids.py
CLI_TESTS += tests/cli/compatibility_koha.py
CLI_TESTS += tests/cli/item_layouts.py
CLI_TESTS += tests/cli/holdings_manual.py
CLI_TESTS += tests/cli/holdings_shelf.py
CLI_TESTS += tests/cli/holdings_shuffle.py
CLI_TESTS += tests/cli/real_dumps.py
CLI_TESTS += tests/cli/compatibility_holdings.py
CLI_TESTS += tests/cli/formats.py
CLI_TESTS += tests/cli/expressions.py
CLI_TESTS += tests/cli/compatibility_names.py
CLI_TESTS += tests/cli/language.py
CLI_TESTS += tests/cli/ledger.py
CLI_TESTS += tests/cli/private_names.py
CLI_TESTS += tests/cli/tutorial.py
CLI_TESTS += tests/cli/fetch_http.py
CLI_TESTS += tests/cli/harvest.py
CLI_TESTS += tests/cli/harvest_feed.py
CLI_TESTS += tests/cli/unattended.py
EXTRA_DIST += tests/cli/fetching.py tests/cli/servers.py
CLI_TESTS += tests/cli/completion.py tests/cli/layers.py
CLI_TESTS += tests/cli/man_pages.py
CLI_TESTS += tests/cli/saved_answers.py
CLI_TESTS += tests/cli/sharding.py
CLI_TESTS += tests/cli/shortcuts.py
CLI_TESTS += tests/cli/real_files.py
CLI_TESTS += tests/cli/authorities.py
CLI_TESTS += tests/cli/authorities_real.py
CLI_TESTS += tests/cli/compatibility_authorities.py
CLI_TESTS += tests/cli/compatibility_descriptions.py
CLI_TESTS += tests/cli/mending.py
CLI_TESTS += tests/cli/selecting.py tests/cli/everyday.py
CLI_TESTS += tests/cli/compatibility_formats.py
CLI_TESTS += tests/cli/report_proof.py tests/cli/work_lists.py
CLI_TESTS += tests/cli/stream.py
EXTRA_DIST += tests/cli/stream_dialogue.pl
CLI_TESTS += tests/cli/python_package.py tests/cli/released_header.py
EXTRA_DIST += tests/cli/shared_library.py tests/cli/released/marcwalk.h
check_PROGRAMS += tests/unit/service
