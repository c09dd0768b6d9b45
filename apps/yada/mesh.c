#include "apps/yada/mesh.h"

SYNC_SAFE struct element *mesh_create_triangle(struct mesh *mesh, struct point a, struct point b,
                                               struct point c) {
    struct element *triangle = element_create((const struct point[]){a, b, c}, TRIANGLE);
    if (!mesh->root && sync_form() == SYNC_FORM_REGION)
        mesh->root = triangle;
    return triangle;
}

SYNC_SAFE struct element *mesh_create_segment(struct mesh *mesh, struct point a, struct point b) {
    struct element *segment = element_create((const struct point[]){a, b}, SEGMENT);
    segments_add(&mesh->segments, segment);
    return segment;
}

SYNC_SAFE void mesh_link(struct element *one, struct element *other) {
    item_list_insert(one->neighbours, other, compare_elements);
    item_list_insert(other->neighbours, one, compare_elements);
}

SYNC_SAFE void mesh_remove(struct mesh *mesh, struct element *element) {
    if (mesh->root == element)
        mesh->root = NULL;
    if (element->edge_count == SEGMENT)
        segments_remove(&mesh->segments, element);
    for (const struct item_node *node = element->neighbours->first; node; node = node->next) {
        const struct element *neighbour = node->item;
        item_list_remove(neighbour->neighbours, element, compare_elements);
    }
    item_list_clear(element->neighbours);
    element->dead = true;
}

SYNC_SAFE void mesh_insert(struct plain_avl *map, struct element *triangle) {
    for (struct edge *edge = triangle->edges; edge < triangle->edges + TRIANGLE; edge++) {
        const struct edge reversed = {.from = edge->to, .to = edge->from};
        const struct edge *back = plain_avl_find(map, &reversed, compare_edges);
        if (back)
            mesh_link(triangle, back->element);
        else
            plain_avl_insert(map, edge, compare_edges);
    }
}
