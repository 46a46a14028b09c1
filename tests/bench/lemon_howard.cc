// usage: lemon_howard FILE
// LEMON's Howard algorithm on one of graph-gen's numbered edge lists: prints the best cycle mean.
#include <algorithm>
#include <cstdio>
#include <utility>
#include <vector>

#include <lemon/howard_mmc.h>
#include <lemon/static_graph.h>

using Graph = lemon::StaticDigraph;

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "r") : nullptr;
    if (!file) {
        fputs("usage: lemon_howard FILE\n", stderr);
        return 2;
    }
    while (fscanf(file, "#%*[^\n]\n") != EOF && ungetc(getc(file), file) == '#')
        continue;
    fscanf(file, "from to cost");

    // graph-gen writes the edges in order of their tails, as a static graph needs them.
    std::vector<std::pair<int, int>> ends;
    std::vector<int> weights;
    int nodes = 0;
    for (int from, to, weight; fscanf(file, "%d %d %d", &from, &to, &weight) == 3;) {
        if (!ends.empty() && from < ends.back().first) {
            fputs("lemon_howard: the edges are out of order\n", stderr);
            return 1;
        }
        ends.emplace_back(from, to);
        weights.push_back(weight);
        nodes = std::max({nodes, from + 1, to + 1});
    }

    Graph graph;
    graph.build(nodes, ends.begin(), ends.end());
    Graph::ArcMap<int> costs(graph);
    for (size_t i = 0; i < weights.size(); i++)
        costs[graph.arc(i)] = -weights[i];

    lemon::HowardMmc<Graph, Graph::ArcMap<int>> howard(graph, costs);
    if (!howard.run())
        return 1;
    printf("%d/%d\n", -howard.cycleCost(), howard.cycleSize());
}
