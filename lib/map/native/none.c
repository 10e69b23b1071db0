/* No routines: for the program that writes them, and for a build that does without. */
#include "map/native/native.h"

const mw_native_set mw_natives = {0};
