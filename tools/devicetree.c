// SPDX-License-Identifier: GPL-2.0
/* Reads the live devicetree. A node is identified by its path in sysfs. */

#include <endian.h>
#include <ftw.h>

#include "panelkit.h"

/* These are global because an nftw() callback takes no private argument. */
static uint32_t wanted_phandle;
static const char *found_node;

uint32_t node_cell(const char *node, const char *property, uint32_t fallback)
{
	size_t size;
	uint32_t *cells = (uint32_t *)read_text(text("%s/%s", node, property), &size);

	return cells && size >= sizeof(*cells) ? be32toh(*cells) : fallback;
}

bool node_has(const char *node, const char *property)
{
	return exists(text("%s/%s", node, property));
}

bool node_is(const char *node, const char *compatible)
{
	size_t size = 0;
	char *list = node ? read_text(text("%s/compatible", node), &size) : NULL;

	for (size_t offset = 0; list && offset < size; offset += strlen(list + offset) + 1)
		if (!strcmp(list + offset, compatible))
			return true;
	return false;
}

static int match_phandle(const char *path, const struct stat *unused, int type, struct FTW *at)
{
	(void)unused;
	(void)at;
	if (type == FTW_D && node_cell(path, "phandle", 0) == wanted_phandle)
		found_node = text("%s", path);
	return !!found_node;
}

const char *node_by_phandle(uint32_t phandle)
{
	wanted_phandle = phandle;
	found_node = NULL;
	if (phandle)
		nftw(DEVICETREE, match_phandle, 16, FTW_PHYS);
	return found_node;
}

static const char *parent_of(const char *node)
{
	const char *slash = strrchr(node, '/');

	return text("%.*s", slash ? (int)(slash - node) : 0, node);
}

const char *node_upstream(const char *node)
{
	const char *endpoint, *remote;

	endpoint = *find_paths("%s/port/endpoint*", node) ?:
		   *find_paths("%s/port@0/endpoint*", node) ?:
		   *find_paths("%s/ports/port@0/endpoint*", node);
	remote = endpoint ? node_by_phandle(node_cell(endpoint, "remote-endpoint", 0)) : NULL;
	if (!remote)
		return NULL;

	remote = parent_of(parent_of(remote));
	return strcmp(basename(remote), "ports") ? remote : parent_of(remote);
}

bool node_is_resistive(const char *node)
{
	return node_has(node, "raio,resistive-touch");
}
