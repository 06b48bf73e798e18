// @ts-nocheck
// Takes the page through every state that it has, for the accessibility test and for screenshots.
import { button, expect, file, lead, proposal, settled, unfold } from "./site.js";

const UNSURE = [
  file(
    "stops.csv",
    "name,line,order,lat,lon\nQuay,Red,1,52,4.3\nMill,Red,2,52.02,4.31\nFort,Red,3,52.03,4.35\nIsle,Blue,1,52.06,4.3\nCape,Blue,2,52.07,4.34\n",
  ),
  file(
    "trips.csv",
    "day,from,to,trips\nMonday,Quay,Fort,90\nSunday,Quay,Fort,30\nMonday,Mil,Cape,40\nMonday,Isle,Quay,25\nSunday,Cape,Fort,5\n",
  ),
];

/** Calls `look` with the name of each state, and the element that shows it. The page has its city already. */
export async function tour(page, look) {
  await settled(page);
  await look("result", page.locator(".masthead"));
  await look("proposals", page.getByRole("region", { name: "Proposals" }));
  await unfold(page, "Why this line");
  await page.getByLabel("Show on the map").selectOption({ label: "Change in riders" });
  await expect(page.locator(".line td", { hasText: "…" })).toHaveCount(0);
  await look("why", page.getByText("Why this line"));
  await unfold(page, "Why this line");
  await page.getByLabel("Find a station").selectOption({ index: 5 });
  await button(page, "Trip from here").click();
  await page.getByLabel("Trip to", { exact: true }).selectOption({ index: 9 });
  await expect(page.getByText(/With the line:/)).toBeVisible();
  await look("trip", page.getByText("One trip, before"));
  await button(page, "Close the station's card").click();
  await page.getByLabel("Show on the map").selectOption({ label: "Lines" });

  await button(page, "Pin").click();
  await button(page, "Edit").click();
  await page.getByLabel("Add a station").selectOption({ index: 3 });
  await settled(page);
  await look("editing", page.getByRole("region", { name: "The line" }));
  await button(page, "Discard").click();
  await button(page, "Compare the paper's five cases").click();
  await expect(page.locator(".comparison tbody tr").last()).toContainText(/paper-\d.*%/);
  await look("comparing", page.locator(".folds"));

  await unfold(page, "Sweep");
  await page.getByLabel("First parameter's values").fill("10,15");
  await page.getByLabel("Second parameter to sweep").selectOption("method");
  await button(page, "Run the sweep").click();
  await expect(page.locator(".sweep td button")).toHaveCount(4);
  await button(page, "Show the consensus").click();
  await look("sweep", page.getByText("Sweep: does it"));
  await page.getByLabel("Show on the map").selectOption({ label: "Lines" });
  for (const title of ["planned stations", "Pictures, tables", "About the data", "Cost: ", "More parameters"])
    await unfold(page, title);
  await button(page, "Type its position").click();
  await look("planned-station", page.getByText("planned stations and closed"));
  await page.getByLabel("Maximum circuity").fill("low");
  await look("bad-value", page.getByText("More parameters"));
  for (const title of ["About the data", "Cost: ", "More parameters"]) await unfold(page, title);

  await page.evaluate(() => (location.hash += "&effort=thorough&objective=efficiency&max-length=40&colour=red"));
  await expect(lead(page)).toHaveCount(0);
  await proposal(page);
  await look("running", page.locator(".masthead"));
  await page.evaluate(
    () => (location.hash = location.hash.replace("&colour=red", "&effort=quick&min-length=900&max-length=999")),
  );
  await expect(page.getByText(/No line was found/)).toBeVisible();
  await look("no-line", page.getByRole("region", { name: "Goal" }));
  await page
    .getByLabel("Add files")
    .setInputFiles([file("plan.pdf", "%PDF-1.7"), file("cut.geojson", '{"type":"FeatureCollection","features":[')]);
  await expect(page.getByRole("alert")).toContainText("cut.geojson");
  await look("bad-files", page.locator(".masthead"));
  await page.evaluate(() => (location.hash = "effort=quick&min-length=1&file=stops.csv&file=trips.csv&city=0"));
  await page.getByLabel("Add files").setInputFiles(UNSURE[1]);
  await expect(page.getByText("Some files wait")).toBeVisible();
  await look("waiting", page.locator(".masthead"));
  await page.getByLabel("Add files").setInputFiles(UNSURE[0]);
  await expect(page.getByText(/They make/)).toBeVisible();
  await look("review", page.locator(".masthead"));
  await unfold(page, "Joined stations");
  await unfold(page, "Columns and other guesses");
  await look("review-guesses", page.getByText(/Names that match no station/));
  await button(page, "Find line").click();
  await settled(page);
  await unfold(page, "Doubts about");
  await page.getByRole("button", { name: "Show on the map" }).first().click();
  await look("doubts", page.locator(".masthead"));
}
