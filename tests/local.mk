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

# The slowest come first, so that a parallel run does not end by waiting for one.
CLI_TESTS =
CLI_TESTS += tests/cli/real_files.py
CLI_TESTS += tests/cli/cut_values.py
CLI_TESTS += tests/cli/compatibility_names.py
CLI_TESTS += tests/cli/profiles.py
CLI_TESTS += tests/cli/check.py
CLI_TESTS += tests/cli/survey.py
CLI_TESTS += tests/cli/tutorial.py
CLI_TESTS += tests/cli/mending.py
CLI_TESTS += tests/cli/feed_rules.py
CLI_TESTS += tests/cli/fetch.py
CLI_TESTS += tests/cli/text_carriers.py
CLI_TESTS += tests/cli/every_carrier.py
CLI_TESTS += tests/cli/holdings_shuffle.py
CLI_TESTS += tests/cli/harvest_feed.py
CLI_TESTS += tests/cli/koha.py
CLI_TESTS += tests/cli/authorities.py
CLI_TESTS += tests/cli/completion.py
CLI_TESTS += tests/cli/tables_command.py
CLI_TESTS += tests/cli/charsets.py
CLI_TESTS += tests/cli/public.py
CLI_TESTS += tests/cli/marc21_real.py
CLI_TESTS += tests/cli/limits.py
CLI_TESTS += tests/cli/harvest.py
CLI_TESTS += tests/cli/item_layouts.py
CLI_TESTS += tests/cli/python_package.py
CLI_TESTS += tests/cli/from_marc21_real.py

CLI_TESTS += tests/cli/authorities_real.py
CLI_TESTS += tests/cli/bisis_json.py
CLI_TESTS += tests/cli/check_formats.py
CLI_TESTS += tests/cli/compatibility_authorities.py
CLI_TESTS += tests/cli/compatibility_descriptions.py
CLI_TESTS += tests/cli/compatibility_formats.py
CLI_TESTS += tests/cli/compatibility_holdings.py
CLI_TESTS += tests/cli/compatibility_holdings_ids.py
CLI_TESTS += tests/cli/compatibility_koha.py
CLI_TESTS += tests/cli/convert_options.py
CLI_TESTS += tests/cli/convert_outputs.py
CLI_TESTS += tests/cli/convert_problems.py
CLI_TESTS += tests/cli/convert_split.py
CLI_TESTS += tests/cli/convert_targets.py
CLI_TESTS += tests/cli/convert_threads.py
CLI_TESTS += tests/cli/diff.py
CLI_TESTS += tests/cli/everyday.py
CLI_TESTS += tests/cli/explain.py
CLI_TESTS += tests/cli/expressions.py
CLI_TESTS += tests/cli/feed_nights.py
CLI_TESTS += tests/cli/fetch_http.py
CLI_TESTS += tests/cli/folio.py
CLI_TESTS += tests/cli/formats.py
CLI_TESTS += tests/cli/from_marc21.py
CLI_TESTS += tests/cli/holdings.py
CLI_TESTS += tests/cli/holdings_manual.py
CLI_TESTS += tests/cli/holdings_shelf.py
CLI_TESTS += tests/cli/irregular_inputs.py
CLI_TESTS += tests/cli/isbd.py
CLI_TESTS += tests/cli/iso2709.py
CLI_TESTS += tests/cli/language.py
CLI_TESTS += tests/cli/layers.py
CLI_TESTS += tests/cli/ledger.py
CLI_TESTS += tests/cli/left_out.py
CLI_TESTS += tests/cli/library_surface.py
CLI_TESTS += tests/cli/links.py
CLI_TESTS += tests/cli/man_pages.py
CLI_TESTS += tests/cli/marc21.py
CLI_TESTS += tests/cli/private_names.py
CLI_TESTS += tests/cli/punctuation.py
CLI_TESTS += tests/cli/real_dumps.py
CLI_TESTS += tests/cli/released_header.py
CLI_TESTS += tests/cli/report_browser.py
CLI_TESTS += tests/cli/report_page.py
CLI_TESTS += tests/cli/report_proof.py
CLI_TESTS += tests/cli/routes.py
CLI_TESTS += tests/cli/saved_answers.py
CLI_TESTS += tests/cli/selecting.py
CLI_TESTS += tests/cli/sharding.py
CLI_TESTS += tests/cli/shortcuts.py
CLI_TESTS += tests/cli/stream.py
CLI_TESTS += tests/cli/to_comarc.py
CLI_TESTS += tests/cli/unattended.py
CLI_TESTS += tests/cli/unimarc_coverage.py
CLI_TESTS += tests/cli/unimarc_real.py
CLI_TESTS += tests/cli/work_lists.py
CLI_TESTS += tests/cli/xml_carriers.py

check_PROGRAMS =
check_PROGRAMS += tests/unit/allocation
check_PROGRAMS += tests/unit/charsets
check_PROGRAMS += tests/unit/comarc_values
check_PROGRAMS += tests/unit/core
check_PROGRAMS += tests/unit/cyrillic
check_PROGRAMS += tests/unit/damaged_files
check_PROGRAMS += tests/unit/engine
check_PROGRAMS += tests/unit/facades
check_PROGRAMS += tests/unit/library
check_PROGRAMS += tests/unit/numbering
check_PROGRAMS += tests/unit/numbering_model
check_PROGRAMS += tests/unit/scan
check_PROGRAMS += tests/unit/service
check_PROGRAMS += tests/unit/statement
check_PROGRAMS += tests/unit/store
check_PROGRAMS += tests/unit/text_carrier_properties
check_PROGRAMS += tests/unit/text_carriers
check_PROGRAMS += tests/unit/xml_properties
check_PROGRAMS += tests/unit/xml_read
tests_unit_allocation_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup
tests_unit_allocation_LDFLAGS += -Wl,--wrap=aligned_alloc

EXTRA_DIST += tests/cli/catalogue.py
EXTRA_DIST += tests/cli/fetching.py
EXTRA_DIST += tests/cli/released/marcwalk.h
EXTRA_DIST += tests/cli/servers.py
EXTRA_DIST += tests/cli/shared_library.py
EXTRA_DIST += tests/cli/state-version-1.sql
EXTRA_DIST += tests/cli/stock_examples.py
EXTRA_DIST += tests/cli/stream_dialogue.pl
EXTRA_DIST += tests/unit/arena_fixture.h
EXTRA_DIST += tests/unit/scratch.h
EXTRA_DIST += tests/unit/text_carriers.h
EXTRA_DIST += tests/unit/xml_harness.h
