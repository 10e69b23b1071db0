/* Gives a new file the owner, the permissions and the ACL of the one that it will replace. */
#ifndef MW_JOB_OUTPUT_ACCESS_H
#define MW_JOB_OUTPUT_ACCESS_H

#include <sys/stat.h>

/* What this user cannot arrange is left out, and never so that anyone gains access. */
void mw_inherit_access(int descriptor, const char *old_path, const struct stat *old);

#endif
