using System;

namespace BuildTasks
{
    public class ChooseFeed : ChooseFeedBase
    {
        public override bool Execute()
        {
            var stable = Channel.Equals("Stable", StringComparison.OrdinalIgnoreCase);
            if (stable && Version.Split('+')[0].Contains("-"))
            {
                Log.LogError($"{Version} is a prerelease, and cannot go to the stable channel.");
                return false;
            }

            Feed = stable ? "releases" : "previews";
            return true;
        }
    }
}
