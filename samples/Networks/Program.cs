using System.CommandLine;
using MskRock.Samples.Networks;

var root = new RootCommand("Simulates the sample networks with the mskrock tool, and compares splits and kinetics.")
{
    Simulation.Create("heat-shock", "heat-shock.ant", "The heat shock response of E. coli: 28 species and 61 reactions."),
    Simulation.Create("dimerization", "dimerization.ant", "A gene repressed by a dimer of its product: 7 species and 10 reactions."),
    BurstingGene.Create(),
#if OWN_MODEL
    Simulation.Create("own", OwnModel.FilePath, "The file that -p:Model named."),
#endif
    SplitComparison.Create(),
};
return root.Parse(args).Invoke();
