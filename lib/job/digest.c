/* SHA-256, by which a report names the very files of its run. */
#include "job/digest.h"

#include <nettle/version.h>

void mw_digester_start(mw_digester *digester)
{
    digester->is_started = true;
    sha256_init(&digester->state);
}

void mw_digester_add(mw_digester *digester, mw_text bytes)
{
    if (digester->is_started && bytes.size)
        sha256_update(&digester->state, bytes.size, (const uint8_t *)bytes.data);
}

mw_digest mw_digest_of(mw_digester digester)
{
    mw_digest digest = {""};
    uint8_t bytes[SHA256_DIGEST_SIZE];
    if (!digester.is_started)
        return digest;
#if NETTLE_VERSION_MAJOR < 4
    sha256_digest(&digester.state, sizeof bytes, bytes);
#else
    sha256_digest(&digester.state, bytes);
#endif
    for (size_t i = 0; i < 2 * sizeof bytes; i++)
        digest.text[i] = "0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15];
    return digest;
}
