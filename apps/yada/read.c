#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "apps/yada/input.h"
#include "inputs/text.h"
#include "support/fail.h"
#include "support/scratch.h"

/* Keeps products of four lengths finite. */
static const double largest_coordinate = 1e50;
/* In radians; stricter than the verifier. */
static const double delaunay_tolerance = 1e-7;

/* An edge of a triangle, in the list of the vertex where it starts. */
struct half_edge {
    struct element *triangle;
    int32_t edge, to;
    struct half_edge *next;
};

struct reader {
    struct mesh *mesh;
    const char *prefix;
    struct string path;
    int64_t first_id, vertex_count;
    struct point *points;
    struct half_edge **leaving; /* by vertex */
};

/* The name of one of the files serves as their prefix. */
static size_t length_of_prefix(const char *name) {
    static const char *const endings[] = {".node",    ".ele",    ".poly",
                                          ".node.gz", ".ele.gz", ".poly.gz"};
    const size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const size_t ending = strlen(endings[i]);
        if (length >= ending && strcmp(name + length - ending, endings[i]) == 0)
            return length - ending;
    }
    return length;
}

/* Leaves the file's name in `path`, and returns whether it exists, packed or not. */
static bool find_part(struct reader *reader, const char *ending) {
    reader->path.length = 0;
    string_append(&reader->path, "", "%.*s%s.gz", (int)length_of_prefix(reader->prefix),
                  reader->prefix, ending);
    char *packed_ending = reader->path.text + reader->path.length - strlen(".gz");
    const bool has_packed = access(reader->path.text, F_OK) == 0;
    *packed_ending = '\0';
    if (has_packed && access(reader->path.text, F_OK) != 0)
        *packed_ending = '.';
    return access(reader->path.text, F_OK) == 0;
}

static struct text *open_part(struct reader *reader, const char *ending) {
    find_part(reader, ending);
    struct text *text = text_open(reader->path.text);
    text_require_line(text, "the header");
    return text;
}

static void close_after(struct text *text, const char *what) {
    if (text_next_line(text))
        text_fail(text, "more %s than the header gives", what);
    text_close(text);
}

static void read_vertices(struct reader *reader) {
    struct text *text = open_part(reader, ".node");
    reader->vertex_count = text_integer(text, "the vertex count", 3, MAX_VERTICES);
    text_integer(text, "the number of dimensions", 2, 2);
    reader->points = scratch_alloc((size_t)reader->vertex_count, sizeof *reader->points);
    reader->leaving = scratch_alloc((size_t)reader->vertex_count, sizeof *reader->leaving);
    for (int64_t i = 0; i < reader->vertex_count; i++) {
        text_require_line(text, "a vertex");
        if (i == 0)
            reader->first_id = text_integer(text, "the first vertex's id", 0, 1);
        else
            text_integer(text, "the vertex's id", reader->first_id + i, reader->first_id + i);
        reader->points[i].x = text_real(text, "x", -largest_coordinate, largest_coordinate);
        reader->points[i].y = text_real(text, "y", -largest_coordinate, largest_coordinate);
    }
    close_after(text, "vertices");
}

static int32_t read_vertex(const struct reader *reader, struct text *text) {
    return (int32_t)(text_integer(text, "a vertex id", reader->first_id,
                                  reader->first_id + reader->vertex_count - 1) -
                     reader->first_id);
}

static const struct half_edge *find_edge(const struct reader *reader, int32_t from, int32_t to) {
    const struct half_edge *half = reader->leaving[from];
    while (half && half->to != to)
        half = half->next;
    return half;
}

static void read_triangle(struct reader *reader, struct text *text) {
    text_integer(text, "the triangle's id", 0, INT64_MAX);
    int32_t ids[TRIANGLE];
    for (int corner = 0; corner < TRIANGLE; corner++)
        ids[corner] = read_vertex(reader, text);
    const struct point *points = reader->points;
    if (turn(points[ids[0]], points[ids[1]], points[ids[2]]) < 0) {
        const int32_t second = ids[1];
        ids[1] = ids[2];
        ids[2] = second;
    }
    if (!(turn(points[ids[0]], points[ids[1]], points[ids[2]]) > 0))
        text_fail(text, "the triangle has no area");
    struct element *triangle =
        mesh_create_triangle(reader->mesh, points[ids[0]], points[ids[1]], points[ids[2]]);
    for (int32_t edge = 0; edge < TRIANGLE; edge++) {
        const int32_t from = ids[edge];
        const int32_t to = ids[(edge + 1) % 3];
        if (find_edge(reader, from, to))
            text_fail(text, "the triangle overlaps an earlier one");
        struct half_edge *half = scratch_alloc(1, sizeof *half);
        *half = (struct half_edge){triangle, edge, to, reader->leaving[from]};
        reader->leaving[from] = half;
    }
}

static void read_triangles(struct reader *reader) {
    struct text *text = open_part(reader, ".ele");
    const int64_t count = text_integer(text, "the triangle count", 1, 2 * reader->vertex_count);
    text_integer(text, "the number of corners", TRIANGLE, TRIANGLE);
    for (int64_t i = 0; i < count; i++) {
        text_require_line(text, "a triangle");
        read_triangle(reader, text);
    }
    close_after(text, "triangles");
}

/* False if no triangle has that edge. */
static bool add_segment(const struct reader *reader, int32_t from, int32_t to) {
    const struct half_edge *sides[] = {find_edge(reader, from, to), find_edge(reader, to, from)};
    struct element *segment = NULL;
    for (int side = 0; side < SEGMENT; side++) {
        if (!sides[side] || neighbour_across(sides[side]->triangle, sides[side]->edge))
            continue;
        if (!segment)
            segment = mesh_create_segment(reader->mesh, reader->points[from], reader->points[to]);
        mesh_link(sides[side]->triangle, segment);
    }
    return sides[0] || sides[1];
}

/* The holes, which follow the segments, are where there are no triangles. */
static void read_segments(struct reader *reader) {
    struct text *text = open_part(reader, ".poly");
    if (text_integer(text, "the vertex count", 0, INT64_MAX) != 0)
        text_fail(text, "the vertex count must be 0, with the vertices in the .node file");
    text_require_line(text, "the segment count");
    const int64_t count = text_integer(text, "the segment count", 0, 3 * reader->vertex_count);
    for (int64_t i = 0; i < count; i++) {
        text_require_line(text, "a segment");
        text_integer(text, "the segment's id", 0, INT64_MAX);
        const int32_t from = read_vertex(reader, text);
        if (!add_segment(reader, from, read_vertex(reader, text)))
            text_fail(text, "the segment is not an edge of any triangle");
    }
    text_close(text);
}

static void link_edge(const struct reader *reader, int32_t from, const struct half_edge *half) {
    const struct half_edge *twin = find_edge(reader, half->to, from);
    if (!twin) {
        add_segment(reader, from, half->to);
        return;
    }
    mesh_link(half->triangle, twin->triangle);
    if (!edge_is_delaunay(half->triangle, half->edge, delaunay_tolerance))
        fail(EXIT_USAGE,
             "%s: the mesh is not Delaunay at the edge from vertex %" PRId64 " to %" PRId64,
             reader->prefix, reader->first_id + from, reader->first_id + half->to);
}

void mesh_read(struct mesh *mesh, const char *prefix) {
    if (strcmp(prefix, "-") == 0)
        fail(EXIT_USAGE, "--input: a mesh is several files, so it cannot come from standard input");
    struct reader reader = {.mesh = mesh, .prefix = prefix};
    read_vertices(&reader);
    read_triangles(&reader);
    if (find_part(&reader, ".poly") || strstr(prefix + length_of_prefix(prefix), ".poly"))
        read_segments(&reader);
    else
        warn("%s is missing, so the mesh's boundary gives the segments", reader.path.text);
    for (int32_t from = 0; from < reader.vertex_count; from++)
        for (const struct half_edge *half = reader.leaving[from]; half; half = half->next)
            if (!neighbour_across(half->triangle, half->edge))
                link_edge(&reader, from, half);

    for (int32_t from = 0; from < reader.vertex_count; from++)
        for (struct half_edge *half = reader.leaving[from], *next; half; half = next) {
            next = half->next;
            free(half);
        }
    free(reader.leaving);
    free(reader.points);
    free(reader.path.text);
}
