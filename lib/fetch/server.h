/* Takes a server's address apart: HOST:PORT/BASE for Z39.50, or a URL for SRU and OAI-PMH. */
#ifndef MW_FETCH_SERVER_H
#define MW_FETCH_SERVER_H

#include "fetch/request.h"

/*
 * Fills in the server's part of the request, and whatever credentials and schema it holds. The
 * request's kind starts as the one that a URL is to have.
 */
MW_MUST_USE mw_status mw_server_parse(mw_request *request, const char *server, mw_error *error);

#endif
