using MskRock.Benchmarks.Steps;

namespace MskRock.Samples.HeatShock;

internal sealed partial class PaperHeatShock
{
    /// <summary>The generated kernels are private, so only a part of this type can hand them out.</summary>
    public IGeneratedKernels Kernels() =>
        new GeneratedKernels<MskRockScalarKernel, MskRockVectorKernel, MskRockVector512Kernel>(MskRockShape(), new(this), new(this), new(this));
}
