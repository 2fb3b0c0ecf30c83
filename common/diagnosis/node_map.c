#include "common/diagnosis/node_map.h"

void dt_node_map_init(dt_node_map *map, GDestroyNotify free_block)
{
    *map = (dt_node_map){.all = g_hash_table_new_full(NULL, NULL, NULL, free_block)};
}

void dt_node_map_clear(dt_node_map *map)
{
    g_hash_table_unref(map->all);
}

G_GNUC_NO_INLINE
void *dt_node_map_fetch(dt_node_map *map, const dt_node *node, size_t size)
{
    void *block = g_hash_table_lookup(map->all, node);
    if (block == NULL) {
        block = g_malloc0(size);
        g_hash_table_insert(map->all, (gpointer)node, block);
    }
    map->latest[node->address].node = node;
    map->latest[node->address].block = block;
    return block;
}
