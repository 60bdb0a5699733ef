// For .teamcity/settings.kts, without the recipe. The repository has the command as a local tool,
// so the same steps run on any agent with the .NET SDK.
object Build : BuildType({
    name = "Build"
    vcs { root(DslContext.settingsRoot) }
    params { param("versioning.version", "") }
    steps {
        script { scriptContent = "dotnet tool restore" }
        script { scriptContent = "dotnet versioning dotnet pack --output artifacts" }
        script { scriptContent = "echo Packed %versioning.version%" }
    }
})
