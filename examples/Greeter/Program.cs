using System;
using System.Reflection;

var version = Assembly.GetExecutingAssembly().GetCustomAttribute<AssemblyInformationalVersionAttribute>();
Console.WriteLine($"Hello from version {version.InformationalVersion}");
