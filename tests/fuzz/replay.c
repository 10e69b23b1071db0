/* Runs a fuzz target once on each file that is named, in a build that has no libFuzzer. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "fuzz.h"

/* The bytes are in a block of their exact size, so that a look past their end is caught. */
static void replay(const char *path)
{
    int file = open(path, O_RDONLY);
    off_t size = lseek(file, 0, SEEK_END);
    REQUIRE(file >= 0 && size >= 0);
    uint8_t *bytes = malloc(size ? (size_t)size : 1);
    REQUIRE(bytes && pread(file, bytes, (size_t)size, 0) == size);
    REQUIRE(close(file) == 0);
    LLVMFuzzerTestOneInput(bytes, (size_t)size);
    free(bytes);
}

/* Weak, so that libFuzzer's takes its place where that is linked. */
__attribute__((weak)) int main(int argc, char **argv)
{
    LLVMFuzzerInitialize(&argc, &argv);
    for (int i = 1; i < argc; i++) {
        (void)fprintf(stderr, "%s\n", argv[i]);
        replay(argv[i]);
    }
    return 0;
}
