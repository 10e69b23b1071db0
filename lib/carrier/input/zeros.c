/* Tells the NULs that pad a file from a hole. */
#include "carrier/input/zeros.h"

enum {
    SHORTEST_FIELD = 8,
    SHORTEST_RECORD = 32,
    BLOCK = 512, /* what the blocks of tapes and disks are multiples of */
    LARGEST_BLOCK = 32 * 1024
};

/* A lost block starts at a block's edge too, and padding never does. */
bool mw_is_padding_run(uint64_t offset, uint64_t size)
{
    return size < SHORTEST_FIELD ||
           (size < LARGEST_BLOCK && offset % BLOCK != 0 && (offset + size) % BLOCK == 0);
}

size_t mw_count_zeros(mw_text bytes)
{
    size_t count = 0;
    while (count < bytes.size && !bytes.data[count])
        count++;
    return count;
}

void mw_zeros_end_run(mw_zeros *zeros)
{
    /* At the very start, no record before it shows how the next should open. */
    if ((zeros->run_size >= SHORTEST_RECORD || !zeros->run_start) &&
        !mw_is_padding_run(zeros->run_start, zeros->run_size)) {
        if (!zeros->holes++)
            zeros->first_hole = zeros->run_start;
        zeros->hole_bytes += zeros->run_size;
    }
    zeros->run_size = 0;
}

void mw_zeros_note(mw_zeros *zeros, mw_text bytes, uint64_t offset)
{
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i])
            continue;
        if (!zeros->run_size || zeros->run_start + zeros->run_size != offset + i) {
            mw_zeros_end_run(zeros);
            zeros->run_start = offset + i;
        }
        zeros->run_size++;
    }
}
