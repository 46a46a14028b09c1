// usage: lemon_dijkstra FILE SOURCE TARGET
//
// The peer for shortest paths: LEMON's Dijkstra on a static graph, read from a DIMACS file with
// scanf. It searches the whole graph from SOURCE, and prints the distance to TARGET and the seconds
// that the search took. Costs are whole numbers.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <utility>
#include <vector>

#include <lemon/dijkstra.h>
#include <lemon/static_graph.h>

using Graph = lemon::StaticDigraph;

struct Arc {
    int from, to;
    long long cost;
};

// Read the arcs, numbering nodes from 0. Returns the number of nodes.
static int read_dimacs(FILE *file, std::vector<Arc> &arcs)
{
    int nodes = 0, count = 0;
    char kind;
    Arc arc;

    while (fscanf(file, " %c", &kind) == 1) {
        if (kind == 'a' && fscanf(file, "%d %d %lld", &arc.from, &arc.to, &arc.cost) == 3)
            arcs.push_back({arc.from - 1, arc.to - 1, arc.cost});
        else if (kind == 'p' && fscanf(file, " sp %d %d", &nodes, &count) == 2)
            arcs.reserve(count);
        else if (kind != 'c' || fscanf(file, "%*[^\n]") == EOF)
            return 0;
    }
    return nodes;
}

static void search(const Graph &graph, const std::vector<Arc> &arcs, int source, int target)
{
    Graph::ArcMap<long long> costs(graph);
    for (size_t i = 0; i < arcs.size(); i++)
        costs[graph.arc(i)] = arcs[i].cost;

    auto began = std::chrono::steady_clock::now();
    lemon::Dijkstra<Graph, Graph::ArcMap<long long>> dijkstra(graph, costs);
    dijkstra.run(graph.node(source));
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;

    if (dijkstra.reached(graph.node(target)))
        printf("%lld %.6f\n", dijkstra.dist(graph.node(target)), took.count());
    else
        printf("inf %.6f\n", took.count());
}

int main(int argc, char **argv)
{
    FILE *file = argc == 4 ? fopen(argv[1], "r") : nullptr;
    std::vector<Arc> arcs;
    int nodes = file ? read_dimacs(file, arcs) : 0;
    if (nodes == 0) {
        fputs("usage: lemon_dijkstra DIMACS-FILE SOURCE TARGET\n", stderr);
        return 2;
    }

    // A static graph takes its arcs in order of their tails.
    auto by_tail = [](const Arc &a, const Arc &b) { return a.from < b.from; };
    if (!std::is_sorted(arcs.begin(), arcs.end(), by_tail))
        std::stable_sort(arcs.begin(), arcs.end(), by_tail);
    std::vector<std::pair<int, int>> ends;
    ends.reserve(arcs.size());
    for (const Arc &arc : arcs)
        ends.emplace_back(arc.from, arc.to);
    Graph graph;
    graph.build(nodes, ends.begin(), ends.end());

    search(graph, arcs, atoi(argv[2]) - 1, atoi(argv[3]) - 1);
}
