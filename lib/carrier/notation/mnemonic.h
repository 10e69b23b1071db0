/* The mnemonics of MARCMaker and MarcEdit, such as {dollar} and {acute}. */
#ifndef MW_CARRIER_NOTATION_MNEMONIC_H
#define MW_CARRIER_NOTATION_MNEMONIC_H

#include "core/buffer.h"

typedef struct mw_mnemonic {
    size_t size;    /* with its braces; 0 if the text starts with nothing that looks like one */
    int32_t letter; /* the character that it stands for, or -1 if it is a bare mark or unknown */
    int32_t mark;   /* a combining mark, or 0 */
} mw_mnemonic;

/* Reads the mnemonic that starts `text`. */
mw_mnemonic mw_mnemonic_read(mw_text text);

static inline bool mw_mnemonic_is_known(mw_mnemonic mnemonic)
{
    return mnemonic.letter >= 0 || mnemonic.mark;
}

static inline bool mw_mnemonic_is_ascii(mw_mnemonic mnemonic)
{
    return mnemonic.letter >= 0 && mnemonic.letter < 0x80 && !mnemonic.mark;
}

/*
 * Appends `text` with its known mnemonics as UTF-8. A mark that stood before its letter, as in
 * MARC-8, follows it or is composed with it.
 */
void mw_mnemonic_expand(mw_text text, bool backslash_is_blank, mw_buffer *out);

/* Appends the MARC-8 bytes that `text` stands for. False if MARC-8 has no byte for some of it. */
MW_MUST_USE bool mw_mnemonic_to_marc8(mw_text text, mw_buffer *out);

/* Appends the mnemonic for an ASCII character. */
void mw_mnemonic_add(mw_buffer *out, char c);

#endif
