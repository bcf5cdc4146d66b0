using System.Globalization;

namespace MskRock.Generator.Networks.Description;

/// <summary>Writes a unit as a plot's axis would, such as µmol/(L·min).</summary>
internal static class UnitSymbols
{
    private const double Rounding = 1e-9;

    private static readonly (string Symbol, double Seconds)[] Times =
        [("s", 1), ("min", 60), ("h", 3600), ("d", 86_400), ("week", 604_800), ("year", 31_536_000), ("year", 31_557_600)];

    private static readonly (string Symbol, double Size)[] Prefixes =
        [("", 1), ("m", 1e-3), ("µ", 1e-6), ("n", 1e-9), ("p", 1e-12), ("f", 1e-15), ("a", 1e-18), ("k", 1e3), ("c", 1e-2)];

    private static readonly Dictionary<string, string> Symbols = new()
    {
        ["mole"] = "mol",
        ["gram"] = "g",
        ["litre"] = "L",
        ["metre"] = "m",
        ["second"] = "s",
        ["volt"] = "V",
        ["ampere"] = "A",
        ["farad"] = "F",
        ["kelvin"] = "K",
        ["joule"] = "J",
        ["coulomb"] = "C",
        ["hertz"] = "Hz",
    };

    /// <summary>Null for no unit, and for a pure number.</summary>
    public static string? Of(Unit? unit)
    {
        if (unit is null || unit.Powers.Count == 0)
        {
            return null;
        }

        if (unit.Powers.TryGetValue("metre", out double length) && length % 3 == 0)
        {
            unit = unit.Times(Unit.Named("litre").Times(Unit.Litre.ToThe(-1)).ToThe(length / 3));
        }

        List<KeyValuePair<string, double>> powers = [.. unit.Powers.OrderBy(power => (power.Value < 0, power.Key == "second"))];
        double timePower = unit.Powers.TryGetValue("second", out double exponent) ? exponent : 0;
        KeyValuePair<string, double> prefixed = powers.Find(power => Symbols.ContainsKey(power.Key));
        foreach ((string time, double seconds) in Times)
        {
            foreach ((string prefix, double size) in Prefixes.Where(each => each.Size == 1 || prefixed.Key != "second" || seconds == 1))
            {
                if (Math.Abs((Math.Pow(seconds, timePower) * Math.Pow(size, prefixed.Value) / unit.Multiple) - 1) < Rounding)
                {
                    return Write(powers, name => (name == prefixed.Key ? prefix : "") + (name == "second" ? time : Symbol(name)));
                }
            }
        }

        return unit.Multiple.ToString("G6", CultureInfo.InvariantCulture) + " × " + Write(powers, Symbol);
    }

    private static string Symbol(string name) => Symbols.TryGetValue(name, out string? symbol) ? symbol : name;

    private static string Write(List<KeyValuePair<string, double>> powers, Func<string, string> symbol)
    {
        string[] Side(int sign) => [.. powers.Where(power => sign * power.Value > 0).Select(power =>
            symbol(power.Key) + (sign * power.Value == 1 ? "" : FormattableString.Invariant($"^{sign * power.Value}")))];
        string above = Side(1) is [_, ..] factors ? string.Join("·", factors) : "1";
        return Side(-1) switch
        {
            [] => above,
            [var only] => $"{above}/{only}",
            var below => $"{above}/({string.Join("·", below)})",
        };
    }
}
