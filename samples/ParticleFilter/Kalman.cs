namespace MskRock.Samples.ParticleFilter;

/// <summary>The exact filter of the same linear model. It owes nothing to the solver.</summary>
internal sealed class Kalman
{
    private readonly Matrix transition, noise;
    private Matrix covariance;
    private (double U, double V) mean;

    public Kalman()
    {
        // Euler's step over an instant far shorter than the sensor's, doubled until it spans the interval.
        const int doublings = 30;
        double instant = Math.ScaleB(Sensor.Interval, -doublings);
        (transition, noise) = (new(1 - (Sensor.Rate * instant), Sensor.Rate * instant, -instant, 1), new(0, 0, 0, instant));
        for (int k = 0; k < doublings; k++)
        {
            (transition, noise) = (transition * transition, (transition * noise * transition.Transpose) + noise);
        }
    }

    public Belief Update(double measurement)
    {
        mean = ((transition.A * mean.U) + (transition.B * mean.V), (transition.C * mean.U) + (transition.D * mean.V));
        covariance = (transition * covariance * transition.Transpose) + noise;
        double scatter = covariance.A + (Sensor.MeasurementError * Sensor.MeasurementError), surprise = measurement - mean.U;
        (double gainU, double gainV) = (covariance.A / scatter, covariance.C / scatter);
        mean = (mean.U + (gainU * surprise), mean.V + (gainV * surprise));
        covariance = new Matrix(1 - gainU, 0, -gainV, 1) * covariance;
        return new Belief(mean.V, covariance.D);
    }

    /// <summary>The rows (A, B) and (C, D).</summary>
    private readonly record struct Matrix(double A, double B, double C, double D)
    {
        public Matrix Transpose => new(A, C, B, D);

        public static Matrix operator +(Matrix p, Matrix q) => new(p.A + q.A, p.B + q.B, p.C + q.C, p.D + q.D);

        public static Matrix operator *(Matrix p, Matrix q) =>
            new((p.A * q.A) + (p.B * q.C), (p.A * q.B) + (p.B * q.D), (p.C * q.A) + (p.D * q.C), (p.C * q.B) + (p.D * q.D));
    }
}
