package linkage

// UnlistedRecords is the weight of a pair that nobody scored. It is a twentieth of a sure match, so that
// blocking does not break an entity up, and as much as a score 0.12 above 0.5, so that weak matches do not chain.
// From half of it to twice it, the accuracy on the benchmark's sets hardly changes.
const UnlistedRecords = 0.5

// ScoreDoubt is how far any score may be wrong. It caps a weight near 10, so that one sure pair cannot outvote many.
const ScoreDoubt = 1e-4

// LeastMatchWeight lets a pair at the threshold join two records, and outweigh nothing.
// MostMatchWeight is for scales without an end, on which one wild score would drown the others in rounding.
const LeastMatchWeight, MostMatchWeight = 1e-6, 500

// OpenScaleSlope is that of the log odds near a usual threshold, for each share of the threshold.
const OpenScaleSlope = 4

// RiskSlope sharpens the odds, as similarities are less spread out than the truth.
const RiskSlope = 2

// BlockedRiskShare discounts a rival that a constraint keeps out, as it would have to displace a member.
const BlockedRiskShare = 0.5

// UnpairedRisk, over an entity's size, is the risk that it lacks a record that was never paired with it.
const UnpairedRisk = 1.0

// LoneRisk takes its place for a record that nothing comes near, which is more likely unique.
const LoneRisk = 0.5

// OwnRiskShare counts a record's own risk again, so that an entity's weakest record comes first.
const OwnRiskShare = 0.1
