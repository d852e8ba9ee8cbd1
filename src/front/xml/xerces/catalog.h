/* The XML catalogs of XML_CATALOG_FILES or /etc/xml/catalog. This is part of the module. */
#ifndef TABG_FRONT_XML_XERCES_CATALOG_H
#define TABG_FRONT_XML_XERCES_CATALOG_H

#ifdef __cplusplus
extern "C" {
#endif

/* The `look_up` of glue.h. One thread at a time may call it. */
char *tabg_xml_look_up(const char *public_id, const char *system_id);

#ifdef __cplusplus
}
#endif

#endif
