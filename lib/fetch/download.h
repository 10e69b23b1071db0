/* Makes one input of all that a server sends, and tries again after failures that may pass. */
#ifndef MW_FETCH_DOWNLOAD_H
#define MW_FETCH_DOWNLOAD_H

#include "fetch/session.h"
#include "job/pipeline/pipeline.h"

mw_supplier mw_download(mw_session *session);

#endif
