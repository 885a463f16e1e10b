# Builds each blog named with Jekyll and jekyll-feed, and prints a line of JSON with its posts, newest first.
require "jekyll"
require "jekyll-feed"
require "json"

ARGV.each do |source|
  # Jekyll keeps the time zone and its parsed dates for the life of the process.
  Process.wait(fork do
    Jekyll.logger.log_level = :error
    options = { "source" => source, "destination" => "#{source}/_jekyll", "disable_disk_cache" => true, "quiet" => true }
    site = Jekyll::Site.new(Jekyll.configuration(options))
    site.process
    posts = site.posts.docs.reverse.map do |post|
      { path: post.path, url: post.url, date: post.date.xmlschema, title: post.data["title"].to_s,
        tags: post.data["tags"].map(&:to_s), categories: post.data["categories"].map(&:to_s), content: post.content }
    end
    puts JSON.generate(posts)
  end)
  exit 1 unless $?.success?
end
