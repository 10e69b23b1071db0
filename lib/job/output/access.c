/* Gives a new file the access of the one that it will replace. */
#include "job/output/access.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>

#define ACL "system.posix_acl_access"

/* False if the old file has an ACL, or may have, and the new one has not been given it. */
static bool inherit_acl(int descriptor, const char *old_path, bool has_same_group)
{
    enum {
        LARGEST = 64 * 1024 /* of any extended attribute */
    };
    /* The folder's default ACL is for new files, and might let in those whom the old kept out. */
    (void)fremovexattr(descriptor, ACL);
    char *acl = malloc(LARGEST);
    ssize_t size = acl ? getxattr(old_path, ACL, acl, LARGEST) : -1;
    bool is_alike = size < 0 ? acl && (errno == ENODATA || errno == ENOTSUP)
                             : has_same_group && !fsetxattr(descriptor, ACL, acl, (size_t)size, 0);
    free(acl);
    return is_alike;
}
#else
static bool inherit_acl(int descriptor, const char *old_path, bool has_same_group)
{
    (void)descriptor, (void)old_path, (void)has_same_group;
    return true;
}
#endif

void mw_inherit_access(int descriptor, const char *old_path, const struct stat *old)
{
    mode_t mode = old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    bool has_same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                          fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    /* With an ACL, the group's bits are the most that any entry allows, and not the group's own. */
    if (!inherit_acl(descriptor, old_path, has_same_group))
        mode &= ~(mode_t)S_IRWXG;
    if (!has_same_group)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3; /* another group gets no more than all */
    (void)fchmod(descriptor, mode);                       /* FAT, for one, has no modes */
}
