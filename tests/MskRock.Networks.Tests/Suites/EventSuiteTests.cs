namespace MskRock.Networks.Tests.Suites;

/// <summary>A sample of the SBML Test Suite's cases with events. The corpus command runs them all.</summary>
public sealed class EventSuiteTests
{
    [SkippableFact]
    public void SampleMatchesItsExpectedResults()
    {
        // Between them: delays, priorities, persistence, initial values, values from either time, compartments and stoichiometries.
        string[] numbers = ["00041", "00071", "00931", "00935", "00963", "00979", "00995", "01329", "01445", "01505", "01583", "01779"];
        SuiteCase[] cases = [.. numbers.Select(number => new SuiteCase(Folders.Suite("events"), number))];
        var build = Build.Of([.. cases.Select(one => one.File)], ", SystemSize = double.PositiveInfinity");
        Assert.Empty(cases.Select((one, index) => EventCase.Mismatch(one, build.Create(index))).OfType<string>());
    }
}
