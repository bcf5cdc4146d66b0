using System.Reflection;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>The models of the tests of hybrid kinetics. One build serves them all.</summary>
internal static class HybridModels
{
    public const string Bursts = "Off => On; 0.1*Off; On => Off; 0.4*On; Off = 1; On = 0\n"
        + "On => On + M; 20*On; M => ; M; M => M + P; k*M; P => ; 0.5*P; k = 1e5";

    public const string Decay = "A => B; A; A = 1e6";
    public const string Outbreak = "S + I => 2 I; 2*S*I/1e7; I => R; I; S = 1e7; I = 1; R = 0";
    public const string Intermediate = "=> X; 1e6; X => P; 3e5*X; X => Q; 2e5*X";
    public const string Saturated = "=> S; 5e3; S => P; 1e4*S/(0.2 + S); S => S + Y; 10*S; S = 1";
    public const string Steep = "=> S; 8e4; S => ; 1e3*S; => Y; 1e6*(S/80)^4; S = 80";
    public const string Spikes = "=> V; 2; V => ; 1e4*V; => C; 1e3; C + V => V; 5e3*C*V; C = 1000";
    public const string Bystanders = "=> V; 35; V => ; 5*V; => C; 1e6*(1 + V + W); C => ; 1e-3*C; W => ; 1e4*W; W = 0";
    public const string Siblings = "=> X; 1e3; X => ; 1e3*X; X => X + A; 1e3*X; X => X + B; 1e3*X; A => ; 1e3*A; B => ; 1e3*B; => Y; 100*A*B";
    public const string Branch = "A => B; 40*A; A => C; 0.004*A; A = 1e5";
    public const string Pairs = "=> A; 4e3; 2 A => B; 1e3*A*(A - 1)/2; A => ; 1e3*A";
    public const string Annihilation = "=> A; 2e3; => B; 2e3; A => ; 1e3*A; B => ; 1e3*B; A + B => C; 3e3*A*B";
    public const string Pool = "A => B; 1e6*A; B => A; 3e6*B; B => C; 2*B; A = 3";
    public const string Promoter = "G + R => GR; 300*G*R; GR => G + R; 1e6*GR; G => G + M; 40*G; M => ; M; G = 1; R = 1e4";
    public const string TwoWells = "A => B; 1e5*A; B => A; 1e9*B; B => C; 1e4*B; C => B; 2*C; C => D; 1e5*C; D => C; 1e5*D; A = 1";
    public const string Exclusive = "A => B; 2e3*A; B => A; 2e3*B; B => C; 2e3*B; C => B; 2e3*C; => P; 100*A*C; A = 1";
    public const string Guarded = "=> B; 1e5; B => C; 6e4";
    public const string Dimers = "2 P => D; 0.1*P*(P - 1)/2; D => 2 P; 100*D; P => Q; 0.5*P; Q => P; 0.01*Q; P = 4001";
    public const string Trickle = "A => B; 1e-6*A; A = 5e5; B = 5e5";
    public const string FromNothing = "=> A; 1; A => A + B; A^2/(1 + A^2); B => ; B";
    public const string Wave = "=> A; 1e5*(1 + sin(time)); => B; 1 + sin(time)";
    public const string Ticking = "=> A; 10*cos(4*pi*time)*cos(4*pi*time)";
    public const string Ruled = "=> A; 1e3*y; => B; y; y' = -k*(y - 2); y = 20; k = 1";
    public const string Threshold = "=> A; 1e4; A = 0; full: at A >= 5000: A = 0";
    public const string Flicker = "A -> B; 2000*(A - B); A = 200; B = 200\n=> P; 50*go; go = 0\nhigh: at B >= 240: go = 1";
    public const string Doses = "A => B; 0.5*A; A = 0; next = 1; dose: at time >= next: A = A + 1e4, next = next + 1";
    public const string Division = "=> A; 1e4*v; v' = v; v = 1; A = 0; split: at v >= 2: v = 1, A = A/2";
    public const string Thermostat = "=> A; 100*u; A => ; A; A = 50; u = 1; at A < 50: u = 1; at A > 50: u = 0";
    public const string Pole = "=> A; 1; bad: => B; 1/(3 - A); A = 0";
    public const string Explosion = "A => 2 A; A^2/1000; A = 1000";

    private static readonly string[] All = [.. typeof(HybridModels).GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => (string)field.GetValue(null)!)];
    private static readonly Lazy<Build> Built = new(() => Build.Of([.. All.Select((text, k) => new ModelFile($"/project/{k}.ant", text))], Toolchain.Hybrid));

    public static INetwork Create(string model) => Built.Value.Create(Array.IndexOf(All, model));

    /// <summary>Options under which no run falls back on exact jumps.</summary>
    public static SolverOptions Steps(double size) => JumpModels.Options with { StepSize = size };
}
