namespace MskRock.Cli.Compiling;

/// <summary>Finds the settings that do less than their user may think.</summary>
internal static class IdleSettings
{
    /// <param name="model">The model.</param>
    /// <param name="settings">All that a run sets.</param>
    /// <param name="shown">The quantities that it was asked for.</param>
    public static IEnumerable<string> Warnings(ModelOutline model, Setting[] settings, string[] shown)
    {
        HashSet<string> used = Used(model, settings, shown);
        foreach (string id in settings.Select(setting => setting.Id))
        {
            string[] hiding = [.. model.Locals.Where(local => local.EndsWith("." + id, StringComparison.Ordinal)
                && !settings.Any(setting => setting.Id == local))];
            string own = hiding switch
            {
                [] => "",
                [string only] => $" The reaction {only.Split('.')[0]} uses its own {id}. To change that, set {only}.",
                _ => $" {hiding.Length} reactions use their own {id}. To change those, set {hiding[0]}, {hiding[1]} and so on.",
            };
            if (!used.Contains(id) || own.Length > 0)
            {
                yield return (used.Contains(id) ? $"Setting {id} does not reach every law." : $"Setting {id} has no effect on this run.")
                    + own;
            }
        }
    }

    /// <summary>What the state, the reactions, the events and the quantities shown depend on.</summary>
    private static HashSet<string> Used(ModelOutline model, Setting[] settings, string[] shown)
    {
        bool hasConcentrations =
            settings.Any(setting => setting.IsConcentration) || shown.Any(name => name.Contains('[', StringComparison.Ordinal));
        Stack<string> pending = new(
        [
            .. model.Components, .. model.Processes, .. shown.Select(name => Formulas.IsFormula(name) ? name : name.Trim('[', ']')),
            .. hasConcentrations ? model.Compartments.Values.OfType<string>() : [],
        ]);
        HashSet<string> used = [];
        while (pending.TryPop(out string? id))
        {
            if (used.Add(id))
            {
                string[] start = settings.Any(setting => setting.Id == id) ? [] : model.Starts.GetValueOrDefault(id, []);
                Array.ForEach([.. start, .. model.Definitions.GetValueOrDefault(id, [])], pending.Push);
            }
        }

        return used;
    }
}
