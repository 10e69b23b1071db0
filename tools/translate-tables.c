/* Prints the rules of the stock targets that it is given, as C. See lib/map/native/native.h. */
#include <stdio.h>

#include "map/native/listing.h"
#include "map/target.h"

/* A parameter can change the shape of a rule, so the usual settings are all compiled. */
static bool list_target(mw_listing *listing, const char *name)
{
    const mw_setting settings[] = {{MW_TEXT("library"), MW_TEXT("00000")},
                                   {MW_TEXT("audience"), MW_TEXT("public")}};
    for (size_t count = 0; count <= MW_COUNT(settings); count++) {
        mw_target_options options = {.settings = settings,
                                     .setting_count = count,
                                     .today = MW_TEXT("20000101"),
                                     .listing = listing};
        mw_target *target;
        mw_error error;
        if (mw_target_load(&target, name, &options, &error) != MW_OK) {
            (void)fprintf(stderr, "%s\n", error.message);
            return false;
        }
        mw_target_free(target);
    }
    return true;
}

static bool print(const mw_listing *listing)
{
    mw_buffer text = {0};
    bool is_printed = mw_listing_write(listing, &text) &&
                      fwrite(text.data, 1, text.size, stdout) == text.size && fflush(stdout) == 0;
    if (!is_printed)
        (void)fputs("translate-tables: cannot write the routines\n", stderr);
    mw_buffer_free(&text);
    return is_printed;
}

int main(int count, char **arguments)
{
    mw_listing listing = {0};
    bool is_done = true;
    for (int i = 1; is_done && i < count; i++)
        is_done = list_target(&listing, arguments[i]);
    is_done = is_done && print(&listing);
    mw_listing_free(&listing);
    return is_done ? 0 : 1;
}
