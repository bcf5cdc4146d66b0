namespace MskRock.CompilerServices;

/// <summary>Calls one of the user's terms. A drift or a diagonal diffusion ignores <paramref name="dW"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void TermCall(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx);

/// <summary>One thing that two runs must agree on. Files hold the name and messages show it, so it must never change.</summary>
internal readonly record struct Fact(string Name, string Value);

/// <summary>Collects what tells one problem from another, so that shards and checkpoints of different problems are never mixed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ProblemIdentity
{
    internal ProblemIdentity()
    {
    }

    internal List<Fact> Facts { get; } = [];

    internal List<TermCall> Terms { get; } = [];

    /// <summary>Gives the type's full name, and a hash of its equations.</summary>
    public void Declare(string name, string equations) =>
        Facts.AddRange([new("the problem", name), new("the hash of the equations", equations)]);

    /// <summary>Records the value of a parameter.</summary>
    public void Parameter(string name, double value) => Parameter(name, digest => digest.Add(value));

    /// <summary>Records the value of a parameter, or as much of it as can be read.</summary>
    public void Parameter(string name, Action<ParameterDigest> read)
    {
        ArgumentNullException.ThrowIfNull(read);
        var digest = new ParameterDigest();
        try
        {
            read(digest);
        }
        catch (Exception)
        {
            // The terms may never reach the getter that threw, so the run is no worse for it.
            digest.Add("unreadable");
        }

        Facts.Add(new("the parameter " + name, digest.ToString()));
    }

    /// <summary>Offers a term to be probed, for what the parameters do not show.</summary>
    public void Probe(TermCall term) => Terms.Add(term);
}
