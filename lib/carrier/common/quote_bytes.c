/* Bytes of unknown charset in a form fit for a message. */
#include "carrier/common/quote_bytes.h"

#include <stdio.h>

#include "carrier/common/ascii.h"

mw_quoted_bytes mw_quote_bytes(mw_text bytes)
{
    mw_quoted_bytes quoted = {""};
    size_t size = 0, i = 0;
    for (; i < bytes.size && i < 40 && size + sizeof "\\xHH..." <= sizeof quoted.text; i++)
        if (mw_is_printable(bytes.data[i]))
            quoted.text[size++] = bytes.data[i];
        else
            size += (size_t)snprintf(quoted.text + size, sizeof "\\xHH", "\\x%02X",
                                     (unsigned char)bytes.data[i]);
    if (i < bytes.size)
        memcpy(quoted.text + size, "...", sizeof "...");
    return quoted;
}
