title: Field Notes
description: Short notes on keeping a small website fast.
url: https://example.com
lang: en
timezone: UTC
permalink: /:year/:title/
