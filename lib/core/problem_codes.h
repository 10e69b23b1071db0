/*
 * Every problem code, with its cause and its remedy: MW_PROBLEM(NAME, code, cause, remedy).
 * An MW_RUN_PROBLEM concerns the run as a whole: whichever records raise it, it is told once, and
 * it rejects none of them.
 * Reports and users' tables hold these codes, so one that has been released is never renamed.
 * This list is included several times, and so has no guard.
 */

/* Carriers */
MW_PROBLEM(NOT_A_RECORD, "not-a-record",
           "Bytes between records are no record, or one with no fields.",
           "Look at them in the --rejects file; if they are only debris, nothing is missing.")
MW_PROBLEM(BAD_LEADER, "bad-leader",
           "The leader is not 24 printable characters, or misstates ISO 2709's layout.",
           "Check the positions that the message shows changed.")
MW_PROBLEM(BAD_LENGTH, "bad-length",
           "The record length or the base address in the leader is wrong.",
           "Nothing, if the record looks whole; the output has the right numbers.")
MW_PROBLEM(MISSING_TERMINATOR, "missing-terminator", "A field or a record lacks its terminator.",
           "Check the end of the field or the record.")
MW_PROBLEM(STRAY_BYTES, "stray-bytes", "A separator or other byte stands where none belongs.",
           "Check the text that the message quotes. For a run of NULs, copy the file again.")
MW_PROBLEM(BAD_INDICATORS, "bad-indicators",
           "An indicator is missing, or is not one that the field has.",
           "Correct the indicators in the source.")
MW_PROBLEM(BAD_SUBFIELD_CODE, "bad-subfield-code", "Text in a data field has no subfield code.",
           "Give it one in the source; until then it is kept, in $? or as a control field.")
MW_PROBLEM(BAD_DIRECTORY, "bad-directory", "The ISO 2709 directory does not match the fields.",
           "Check the record if it was recovered; export it again if it was rejected.")
MW_PROBLEM(TOO_LONG, "too-long", "A field or a record is longer than ISO 2709 can hold.",
           "Write XML, which has no such limit, with -o marcxml or -o marcxchange.")
MW_PROBLEM(BAD_LINE, "bad-line", "A line of a text notation is not a field, or is ambiguous.",
           "Correct the line that the message names, and convert the record again.")
MW_PROBLEM(CANNOT_HOLD, "cannot-hold", "The output carrier has no way to write a value as it is.",
           "Write another carrier: json and mrk hold any text.")
MW_PROBLEM(TRUNCATED, "truncated", "A record or the input ends before it is complete.",
           "Copy or export the file again.")
MW_PROBLEM(EMPTY_INPUT, "empty-input", "An input has nothing in it.",
           "Check the export or the command that made it, unless no records were expected.")
MW_PROBLEM(ZEROED_BYTES, "zeroed-bytes", "A long run of NUL bytes stands between records.",
           "Copy the file again, or compare the count with the source's; it may be only padding.")
MW_PROBLEM(BAD_JSON, "bad-json", "The record's JSON is ill-formed, or is not MARC-in-JSON.",
           "Correct the line that the message names, and convert the record again.")
MW_PROBLEM(UNKNOWN_KEY, "unknown-key", "A record's JSON has a key that MARC-in-JSON does not know.",
           "Move its value into a subfield if it matters.")
MW_PROBLEM(BAD_XML, "bad-xml", "The record's XML is ill-formed, or passes a limit.",
           "Correct the line that the message names, and convert the record again.")
MW_PROBLEM(BAD_ELEMENT, "bad-element", "The XML is well-formed, but does not make a MARC record.",
           "Correct the element that the message names, and convert the record again.")
MW_PROBLEM(UNKNOWN_XML, "unknown-xml", "A record holds XML that has no place in MARC.",
           "Move it into a subfield if it matters; the message says what became of it.")
MW_PROBLEM(SERVER_ERROR, "server-error", "A server sent an error in place of a record.",
           "Ask the server for that record again.")
MW_PROBLEM(SERVER_WARNING, "server-warning", "A server sent a diagnostic beside its records.",
           "Read its words: it may not have done all that was asked, such as sorting.")
MW_PROBLEM(PARTIAL_ANSWER, "partial-answer", "Some records of a server's answer are not there.",
           "Convert all of its pages in one run, or get them with \"marcwalk fetch\".")
MW_PROBLEM(DELETED_RECORD, "deleted-record", "An OAI-PMH answer says that a record is deleted.",
           "Delete it where it was loaded. The OAI identifier need not be its 001.")
MW_PROBLEM(UNANNOUNCED_DELETIONS, "unannounced-deletions", "The server may not announce deletions.",
           "Harvest everything now and then: with --state, add --full.")
MW_PROBLEM(NOT_IN_SCHEMA, "not-in-schema", "The record was written, but fails the XML schema.",
           "Correct the source if the receiver validates. MarcXchange allows more than MARCXML.")

/* Characters */
MW_PROBLEM(BAD_BYTE, "bad-byte", "A byte is no character in the charset, and became U+FFFD.",
           "Correct the source; if there are many, name the right charset with -f.")
MW_PROBLEM(OTHER_CHARSET, "other-charset", "The record is not in the charset that was expected.",
           "Check -f; convert the rejected records apart, with the -f that they need.")
MW_PROBLEM(DOUBLE_ENCODING, "double-encoding", "UTF-8 was taken for a code page and encoded again.",
           "Convert with --repair-utf8.")
MW_PROBLEM(NOT_IN_CHARSET, "not-in-charset", "The output charset lacks a character.",
           "Write UTF-8, which has them all, by leaving out -t.")

/* Records */
MW_PROBLEM(NO_IDENTIFIER, "no-identifier", "The record has no identifier of its own.",
           "Give it one in the source; the digest used instead changes whenever the record does.")
MW_PROBLEM(PAST_LIMIT, "past-limit", "A record is far larger or faultier than any real one.",
           "Look for records that have run together; else divide its fields among several.")
MW_PROBLEM(WRONG_FORMAT, "wrong-format", "The target does not take this format or kind of record.",
           "Choose another target, or name the source format with --from.")

/* Values */
MW_PROBLEM(UNMAPPED, "unmapped", "No rule wrote, kept or dropped a value.",
           "Add a rule for it in a profile, or drop it with a reason.")
MW_PROBLEM(NO_RULE, "no-rule", "A value has no rule of its own, and went to the fallback place.",
           "Correct the source if it is a slip, or add a rule for it in a profile.")
MW_PROBLEM(UNKNOWN_CODE, "unknown-code", "A code is not in its code list, and was kept as it is.",
           "Correct the source, or add the code to the list in a profile.")
MW_PROBLEM(BAD_VALUE, "bad-value", "A value has not the form that its place needs, and was kept.",
           "Correct the source; the message says what was expected.")
MW_PROBLEM(BAD_DATE, "bad-date", "A date is impossible or not YYYYMMDD, and was kept as text.",
           "Correct the source.")
MW_PROBLEM(NO_EQUIVALENT, "no-equivalent", "The target format has no code for what a code means.",
           "Accept the nearest code, or choose another by amending the code list in a profile.")
MW_PROBLEM(NO_ROOM, "no-room",
           "There are more codes than their positions hold; the rest were kept.",
           "Put the codes that matter most first in the source.")
MW_PROBLEM(LOOK_ALIKE, "look-alike", "A code was typed with Cyrillic letters that look like Latin.",
           "None is needed here, but the source's own system may misread the code.")
MW_PROBLEM(MISSING_VALUE, "missing-value", "The record lacks a value that the target requires.",
           "Add it in the source; the message says what stands in for it, if anything.")
MW_PROBLEM(AMBIGUOUS_NUMERAL, "ambiguous-numeral", "Capitals may be a Roman numeral or a word.",
           "Check the script that was chosen; a switch sign in the source settles it.")
MW_RUN_PROBLEM(NO_AGENCY, "no-agency", "Nothing says which agency made or issues the records.",
               "Give its code with --set agency=CODE.")

/* Selections and profiles */
MW_PROBLEM(ID_NOT_FOUND, "id-not-found", "No record has an identifier that --ids lists.",
           "Check the list against the export; --problems FILE.csv names them all.")
MW_RUN_PROBLEM(TIDY_EMPTIED, "tidy-emptied",
               "A profile's tidy left nothing of some values, so they were dropped.",
               "End it with \"or it\", as in | (it | after \"c\" or it); or, if that is meant, "
               "give it a \"because\".")
MW_RUN_PROBLEM(
    CAPTURED_NAME, "captured-name",
    "A profile's name replaces a helper of the stock tables, and so changes what they write.",
    "Rename it, or put \"private\" before it, unless that was meant.")
MW_RUN_PROBLEM(NO_EFFECT, "no-effect", "A rule of a profile or a table can do nothing.",
               "Correct it as the message says, or delete it.")
MW_RUN_PROBLEM(OTHER_FORMAT, "other-format", "Records look like another format than --from names.",
               "Leave out --from, unless you know that they are misjudged.")

/* Holdings */
MW_PROBLEM(BAD_NUMBERING, "bad-numbering", "A serial's numbering or years break the grammar.",
           "Correct the source. Until then it is kept as text, and its volume is lent as one unit.")
MW_PROBLEM(BAD_PRICE, "bad-price", "A price is not a currency and an amount, and was kept as text.",
           "Write it as in EUR 1.215,50, with any remark in angle brackets.")
MW_PROBLEM(STRAY_LOAN_NUMBER, "stray-loan-number", "A loan number belongs to no lendable unit.",
           "Make what follows its # match one unit of the numbering, as the binding divides it.")
MW_RUN_PROBLEM(NO_LIBRARY, "no-library", "Nothing says which library owns the copies.",
               "Give its sigla with --set library=SIGLA.")
MW_RUN_PROBLEM(UNSTABLE_ID, "unstable-id",
               "A holdings 001 depends on whether the export's accents are composed.",
               "Add --set holdings-ids=nfc, unless another system has the present 001s already.")

/* Items for another system */
MW_RUN_PROBLEM(NO_FRAMEWORK, "no-framework", "Nothing says which Koha the items are for.",
               "Add --set koha-framework=current, or 2019 for the framework and schema of then.")
MW_PROBLEM(NO_RATE, "no-rate", "A price cannot be put into the currency that is set, and was kept.",
           "Add the rate to the code list euro-rate in a profile, or leave the price in the note.")
MW_RUN_PROBLEM(MIXED_CURRENCIES, "mixed-currencies",
               "Prices are in several currencies, and Koha takes them all to be in one.",
               "Name Koha's currency, as in --set currency=EUR.")
MW_PROBLEM(RECORD_CUT, "record-cut",
           "A title has too many items for ISO 2709, and became several records.",
           "Write MARCXML, which is never cut. Koha makes a title of each record in a file.")
MW_RUN_PROBLEM(NO_LOCATION, "no-location", "FOLIO refuses a holdings record that has no location.",
               "Name the location for such records with --set default-location=CODE.")
MW_RUN_PROBLEM(
    ITEMS_LEFT_OUT, "items-left-out", "The source has items that no target converts.",
    "If they are wanted, add a target that writes items; survey suggests an item-layout.")

/* Checks */
MW_PROBLEM(UNKNOWN_FIELD, "unknown-field", "The format has no field with this tag.",
           "Correct the tag, or declare a field of your own with \"known\" in a profile.")
MW_PROBLEM(UNKNOWN_SUBFIELD, "unknown-subfield", "The field has no such subfield or element.",
           "Correct the code in the source, or move the value to where it belongs.")
MW_PROBLEM(NOT_REPEATABLE, "not-repeatable", "A field, subfield or element may occur only once.",
           "Keep one in the source, or join them; a conversion may use only the first.")
MW_PROBLEM(MANDATORY, "mandatory", "A mandatory field, subfield or element is missing.",
           "Add it in the source; the message says which.")
MW_PROBLEM(BAD_STANDARD_NUMBER, "bad-standard-number",
           "An ISBN or ISSN has the wrong length or check digit.",
           "Compare it with the publication. If it is misprinted there, it belongs in $z.")
MW_PROBLEM(INCOMPLETE_SET, "incomplete-set", "The units of a set do not make up the whole set.",
           "Export the missing units too, or correct the set in the source.")
MW_PROBLEM(REPEATED_ID, "repeated-id", "An earlier record has the same identifier.",
           "Leave one of the two out, or renumber one; a catalogue takes them for one record.")
MW_PROBLEM(DUPLICATE_NUMBER, "duplicate-number", "An inventory or loan number is used twice.",
           "Give one of the two another number before loading.")

/* Links */
MW_PROBLEM(BROKEN_LINK, "broken-link",
           "A link leads to no record, to several, or round in a circle.",
           "Correct the number, or add the record to the file. The field was left as it was.")
MW_PROBLEM(HEADING_DIFFERS, "heading-differs", "A heading is not the one in its authority record.",
           "Correct one of the two. The heading was left as it was.")
MW_PROBLEM(LOOKUP_INCOMPLETE, "lookup-incomplete",
           "Some records of a look-up file cannot be read, and no link finds them.",
           "Convert that file by itself to see which they are.")

/* Runs */
MW_PROBLEM(FEED_IN_DOUBT, "feed-in-doubt",
           "The changes were published, but the state file could not be told so.",
           "Deliver them as usual. The next run sends them again.")
MW_PROBLEM(DELETIONS_SUSPENDED, "deletions-suspended",
           "Some input could not be identified, so no record was deleted for being absent.",
           "Mend the rejected records or export again; the next sound run sends the deletions.")
MW_PROBLEM(DUPLICATE_BARCODE, "duplicate-barcode",
           "Koha would take two items' barcodes for one, and refuse the second.",
           "Correct the source, or choose a cure with --set barcode-clash=suffix or blank.")
MW_RUN_PROBLEM(NOT_TABULATED, "not-tabulated",
               "A record is too large for the HTML report to count.",
               "Nothing: the outputs have the record whole. Count its items with the target items.")
MW_PROBLEM(MIXED_REJECTS, "mixed-rejects",
           "The rejects file holds records from inputs of different carriers.",
           "Cut the file at the byte named before feeding it back, or convert such inputs apart.")
