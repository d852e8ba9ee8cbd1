/* The namespaces that XML itself gives a meaning. */
#ifndef TABG_FRONT_XML_SCHEMA_URIS_H
#define TABG_FRONT_XML_SCHEMA_URIS_H

#define XML_NAMESPACE "http://www.w3.org/XML/1998/namespace"
#define XSI_NAMESPACE "http://www.w3.org/2001/XMLSchema-instance"

#endif
