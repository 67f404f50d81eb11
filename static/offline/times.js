// A moment as the pages write it: 2024-01-08 00:01 CST.
self.stamp = (moment, timeZone) => {
  const two = "2-digit";
  const format = new Intl.DateTimeFormat("en-US", {
    ...{ year: "numeric", month: two, day: two, hour: two, minute: two },
    ...{ hourCycle: "h23", timeZone: timeZone || undefined, timeZoneName: "short" },
  });
  const parts = format.formatToParts(new Date(moment));
  const at = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return `${at.year}-${at.month}-${at.day} ${at.hour}:${at.minute} ${at.timeZoneName}`;
};
