extern alias generator;

using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;
using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

/// <summary>Both formats give the same description of an event.</summary>
public sealed class EventTests
{
    private const string Full = "E: 2 after gt(S, 5), priority k, False False False: k = 3, S = k";

    [Theory]
    [InlineData("E: at 2 after (S > 5), priority = k, t0 = false, persistent = false, fromTrigger = false: k = 3, S = k", Full)]
    [InlineData("E.t0 = false\nE in c: at 2 after S > 5:\n k = 3:\n S = k\nE.priority = k; E.persistent = False; E.fromTrigger = 0", Full)]
    [InlineData("at(time >= 1): S = 0", "_E0: none after geq(time, 1), priority none, True True True: S = 0")]
    [InlineData("_E0 = 1; @ k after S < 1, t0 = true: $S = 0", "_E1: k after lt(S, 1), priority none, True True True: S = 0")]
    [InlineData("E: at S < 1: ; E = S < 2", "E: none after lt(S, 2), priority none, True True True: ")]
    public void AntimonyEventsAreRead(string statements, string expected) =>
        Assert.Equal(expected, Only("S => ; k*S; k = 1\n" + statements));

    [Fact]
    public void Level3EventsAreRead() => Assert.Equal(Full, Only(Level3(Decay("k") + $"""
        <listOfEvents><event id="E" useValuesFromTriggerTime="false">
          <trigger initialValue="false" persistent="false">{Math(Apply("gt", "S", "5"))}</trigger>
          <priority>{Math("<ci>k</ci>")}</priority><delay>{Math("<cn>2</cn>")}</delay>
          <listOfEventAssignments>{Set("k", "<cn>3</cn>")}{Set("S", "<ci>k</ci>")}</listOfEventAssignments>
        </event></listOfEvents>
        """)));

    [Fact]
    public void Level2EventsHaveItsDefaults() => Assert.Equal(
        "_E0: none after gt(time, 1), priority none, True True True: C = 3",
        Only(Level2(Decay("k") + $"""
            <listOfEvents><event timeUnits="second"><trigger>{Math(Apply("gt", Time, "1"))}</trigger>
              <listOfEventAssignments>{Set("C", "<cn>3</cn>")}</listOfEventAssignments>
            </event></listOfEvents>
            """)));

    [Fact]
    public void MathematicsLeftOutHasNoEffect() => Assert.Equal(
        "_E0: none after 0, priority none, True True True: n = 2",
        Only(Level3(Decay("k", reference: "id='n' stoichiometry='1'") + $"""
            <listOfEvents><event><delay/><priority/>
              <listOfEventAssignments><eventAssignment variable="k"/>{Set("n", "<cn>2</cn>")}</listOfEventAssignments>
            </event></listOfEvents>
            """)));

    [Theory]
    [InlineData("at S > 1, t0 = k: k = 2", "must be true or false")]
    [InlineData("at S > 1, urgent = true: k = 2", "priority, t0, persistent or fromTrigger")]
    [InlineData("at S > 1: k = 2, k = 3", "sets 'k' twice")]
    [InlineData("y := k; at S > 1: y = 2", "has an assignment rule")]
    [InlineData("at S > 1: _J0 = 2", "is no species")]
    [InlineData("E.priority = 1", "needs a trigger")]
    [InlineData("S: at S > 1: k = 2", "cannot also be an event")]
    [InlineData("E: at S > 1: k = 2; E: at S > 2: k = 3", "an event 'E' already")]
    public void MistakesInEventsAreNamed(string statements, string message)
    {
        Remark remark = Assert.Throws<ModelException>(() => Only("S => ; k*S; k = 1\n" + statements)).Remark;
        Assert.Equal(2, remark.Position?.Line);
        Assert.Contains(message, remark.Text, StringComparison.Ordinal);
    }

    private static string Set(string id, string value) => $"<eventAssignment variable='{id}'>{Math(value)}</eventAssignment>";

    private static string Only(string text)
    {
        Network network = ModelReader.Read(text);
        _ = new SymbolTable(network);
        Event one = Assert.Single(network.Events);
        return $"{one.Id}: {Model.Show(one.Delay)} after {Model.Show(one.Trigger)}, priority {Model.Show(one.Priority)}, "
            + $"{one.TriggerHoldsBeforeStart} {one.IsPersistent} {one.UsesValuesFromTriggerTime}: "
            + string.Join(", ", one.Assignments.Select(assignment => $"{assignment.Target.Id} = {Model.Show(assignment.Value)}"));
    }
}
