package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** Drives the page of {@code cairn report} in Debian's Chromium. */
@ThoroughOnly
class ReportBrowserIT extends ShellCase {
    private ChromeDriver browser;

    @BeforeEach
    void startBrowser() throws Exception {
        assumeInstalled("chromium", "chromedriver");
        // With both programs named, Selenium downloads nothing.
        ChromeDriverService driver = new ChromeDriverService.Builder()
                .usingDriverExecutable(
                        new File(run("command -v chromedriver").out().strip()))
                .build();
        ChromeOptions options = new ChromeOptions()
                .setBinary(run("command -v chromium").out().strip())
                .addArguments("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1300,900")
                .addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost");
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        browser = new ChromeDriver(driver, options);
    }

    @AfterEach
    void expectAnEmptyConsole() {
        if (browser != null) {
            try {
                assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
            } finally {
                browser.quit();
            }
        }
    }

    private void open(String script) throws Exception {
        run(script);
        browser.get(directory.resolve("page.html").toUri().toString());
    }

    private List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(element -> element.getDomProperty("textContent"))
                .toList();
    }

    private long bytesIn(String rows) {
        return browser.findElements(By.cssSelector(rows)).stream()
                .mapToLong(row -> Long.parseLong(row.getDomAttribute("data-bytes")))
                .sum();
    }

    private void assertAt(String... names) {
        List<String> trail = texts("#trail button");
        assertThat(trail.subList(1, trail.size())).containsExactly(names);
    }

    @Test
    void zoomsAndGoesBackByMouseAndByKeyboard() throws Exception {
        open("""
                mkdir -p t/videos/2024 t/notes
                head -c 900000 /dev/zero > t/videos/2024/a.mp4; head -c 200000 /dev/zero > t/videos/b.mp4
                for n in $(seq 400); do echo $n > t/notes/$n.x$n; done
                head -c 3000000 /dev/zero > t/videos/2024/c.mp4; cairn scan t; cairn report page.html
                """);
        browser.findElement(By.cssSelector("#map > .tile")).click();
        assertAt("videos");
        assertThat(texts("#contents .name")).containsExactly("2024/", "b.mp4");
        browser.findElement(By.cssSelector("#map > .tile")).click();
        assertAt("videos", "2024");

        browser.navigate().back();
        browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(5));
        browser.findElement(By.xpath("//button[@aria-current and .='videos']"));
        browser.findElement(By.cssSelector("#trail button")).click();
        assertAt();

        // The focus is on the directory that was left, and the next stop is the one below it.
        new Actions(browser).sendKeys(Keys.TAB, Keys.ENTER).perform();
        assertAt("notes");
        assertThat(texts("#contents .faint")).contains("the rest (100 entries)");
        assertThat(bytesIn("#contents tbody tr") + "\tnotes\n")
                .isEqualTo(run("cairn du --bytes -d 0 notes").out());
        new Actions(browser).sendKeys(Keys.ESCAPE).perform();
        assertAt();
        assertThat(browser.switchTo().activeElement().getText()).isEqualTo("notes/");
        assertThat(bytesIn("#extensions tbody tr")).isEqualTo(bytesIn("#ages tbody tr"));
    }

    @Test
    void hostileNamesStayText() throws Exception {
        open("""
                root='<h1>{{script}}'; mkdir "$root"; cairn scan -s old.ajfs "$root"; cd "$root"
                mkdir -p '<!--<script>/x<'; echo same > '<!--<script>/x</script><img src=x onerror=alert(1)>'
                for name in '"><svg onload=alert(1)>.<b>' '&lt;$1${x}`' $'a\\nb\\xe9' $'\\xe2\\x80\\xaegpj.exe'; do
                    echo same > "$name"
                done
                cd ..; cairn scan -s "$root"; cairn report --since old.ajfs page.html
                """);
        List<String> names = List.of("\"><svg onload=alert(1)>.<b>", "&lt;$1${x}`", "a\\nb\\xe9", "\\u202egpj.exe");
        assertThat(texts("#contents .name")).containsAll(names).contains("<!--<script>/");
        assertThat(texts("#files .name"))
                .containsAll(names)
                .contains("<!--<script>/x</script><img src=x onerror=alert(1)>");
        assertThat(texts("#growth .name")).containsAll(names);
        assertThat(texts("#duplicates .name")).contains(names.getFirst());
        assertThat(texts("#extensions .name")).contains(".<b>");
        assertThat(browser.getTitle()).endsWith("/<h1>{{script}}");
        assertThat(browser.findElements(By.cssSelector("img, svg, b"))).isEmpty();

        browser.manage().window().setSize(new Dimension(500, 800));
        WebElement page = browser.findElement(By.tagName("html"));
        assertThat(page.getDomProperty("scrollWidth")).isEqualTo(page.getDomProperty("clientWidth"));
    }

    @Test
    void anEmptyTreeHasAPageToo() throws Exception {
        open("mkdir t; cairn scan --no-meta t; cairn report page.html");
        assertThat(texts("#files .note")).containsExactly("There are no files.");
        assertThat(texts("#caveats li")).singleElement().asString().contains("no companion file");
        assertThat(texts("#duplicates .note").getFirst()).contains("no digests");
    }
}
