/* Checks a mesh at rest. It measures from the corners, and uses nothing that the workers have
 * worked out from them. */
#include <math.h>

#include "apps/yada/mesh.h"
#include "harness/driver/workload.h"

/* In radians. Far more than rounding moves an angle, unless points all but coincide. */
static const double delaunay_tolerance = 1e-6;

double angle_at(struct point apex, struct point a, struct point b) {
    return atan2(fabs(turn(apex, a, b)), spread(apex, a, b));
}

bool edge_is_delaunay(const struct element *triangle, int edge, double tolerance) {
    const struct edge *back = edge_across(&triangle->edges[edge]);
    if (back->element->edge_count == SEGMENT)
        return true;
    const struct point from = triangle->corners[edge];
    const struct point to = triangle->corners[(edge + 1) % 3];
    return angle_at(apex_of(triangle, edge), from, to) +
               angle_at(apex_of(back->element, number_of(back)), from, to) <=
           M_PI + tolerance;
}

/* Whether each edge has a live neighbour that has it too, and the list holds no others. Only one
 * side of a segment may have none. */
static bool has_mutual_neighbours(const struct element *element) {
    int64_t mutual = 0;
    for (int edge = 0; edge < element->edge_count; edge++) {
        const struct edge *back = edge_across(&element->edges[edge]);
        mutual += back && !back->element->dead && edge_across(back) == &element->edges[edge];
    }
    int64_t listed = 0;
    for (const struct item_node *node = element->neighbours->first; node; node = node->next)
        listed++;
    return mutual == listed && listed == element->neighbours->count &&
           mutual >= (element->edge_count == SEGMENT ? 1 : TRIANGLE);
}

struct survey {
    struct measures *measures;
    struct plain_queue frontier, *triangles;
    int64_t segment_sides; /* seen from the tree's segments, less those seen from triangles */
};

/* Marks what it reaches as referenced. */
static void reach(struct survey *survey, struct element *element) {
    if (element->edge_count == TRIANGLE && !element->referenced) {
        element->referenced = true;
        plain_queue_push(&survey->frontier, element);
    }
}

static bool visit(struct survey *survey, const struct element *element) {
    if (element->dead || !has_mutual_neighbours(element))
        return wrong("the neighbours at (%.17g, %.17g) are not mutual", element->corners[0].x,
                     element->corners[0].y);
    if (element->owner)
        return wrong("an element at (%.17g, %.17g) is still claimed", element->corners[0].x,
                     element->corners[0].y);
    for (const struct item_node *node = element->neighbours->first; node; node = node->next) {
        struct element *neighbour = node->item;
        survey->segment_sides +=
            (element->edge_count == SEGMENT) - (neighbour->edge_count == SEGMENT);
        reach(survey, neighbour);
    }
    return true;
}

static bool visit_segment(int64_t key, void *value, void *context) {
    (void)key;
    const struct edge *edge = value;
    const struct element *segment = edge->element;
    struct survey *survey = context;
    survey->measures->segments++;
    survey->measures->segment_length +=
        sqrt(squared_distance(segment->corners[0], segment->corners[1]));
    return visit(survey, segment);
}

static bool visit_triangle(struct survey *survey, struct element *triangle) {
    const struct point *corners = triangle->corners;
    const double area = turn(corners[0], corners[1], corners[2]) / 2;
    survey->measures->triangles++;
    survey->measures->area += area;
    plain_queue_push(survey->triangles, triangle);
    if (!visit(survey, triangle))
        return false;
    for (int edge = 0; edge < TRIANGLE; edge++)
        if (!(area > 0) || !edge_is_delaunay(triangle, edge, delaunay_tolerance))
            return wrong("the triangle at (%.17g, %.17g) is inside out or not Delaunay",
                         corners[edge].x, corners[edge].y);
    return true;
}

bool mesh_survey(const struct mesh *mesh, struct measures *measures,
                 struct plain_queue *triangles) {
    struct survey survey = {.measures = measures, .triangles = triangles};
    if (mesh->root)
        reach(&survey, mesh->root);
    bool right = segments_verify(&mesh->segments, visit_segment, &survey);
    for (struct element *triangle; right && (triangle = plain_queue_pop(&survey.frontier));)
        right = visit_triangle(&survey, triangle);
    plain_queue_release(&survey.frontier);
    return right && (survey.segment_sides == 0 || wrong("a segment is missing from the tree"));
}
