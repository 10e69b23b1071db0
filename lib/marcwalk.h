/* marcwalk: converts COMARC and UNIMARC catalogues. This header is the whole public interface. */
#ifndef MARCWALK_H
#define MARCWALK_H

#ifdef __cplusplus
extern "C" {
#endif

/* What a call came to. The numbers never change. */
typedef enum mw_status {
    MW_OK = 0,         /* It worked. */
    MW_END = 1,        /* The input has no more records. */
    MW_REJECTED = 2,   /* A record failed, and a problem says why. The next one can be tried. */
    MW_NO_MEMORY = 3,  /* An allocation failed. */
    MW_IO_ERROR = 4,   /* A file or connection could not be opened, read or written. */
    MW_BAD_OPTION = 5, /* An option, target or parameter is unknown or has a wrong value. */
    MW_BAD_TABLE = 6,  /* A table, profile or code list has a fault. */
    MW_BAD_INPUT = 7   /* The input as a whole cannot be read: not MARC, or an unclear charset. */
} mw_status;

#ifdef __cplusplus
}
#endif

#endif
