/// <summary>The tool gives every model this name, outside any namespace, and stored runs hold it.</summary>
[MskRock.ReactionNetwork("locals.xml")]
internal sealed partial class Model;
