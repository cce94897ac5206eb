// Preloaded into a command, to report what its own process used.
process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.error(`usage ${JSON.stringify({ peakMb: maxRSS / 1000, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 })}`);
});
