<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>気象警報・注意報時系列情報（Ｒ０６）</Title>
    <DateTime>2011-03-11T05:00:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>熊本地方気象台</EditorialOffice>
    <PublishingOffice>熊本地方気象台</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>熊本県気象警報・注意報時系列情報</Title>
    <ReportDateTime>2011-03-11T14:00:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T14:00:00+09:00</TargetDateTime>
    <EventID/>
    <InfoType>発表</InfoType>
    <Serial/>
    <InfoKind>気象警報・注意報時系列</InfoKind>
    <InfoKindVersion>1.5_0</InfoKindVersion>
    <Headline>
      <Text/>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/">
    <MeteorologicalInfos>
      <TimeSeriesInfo>
        <TimeDefines>
          <TimeDefine timeId="1"><DateTime>2011-03-11T12:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
          <TimeDefine timeId="2"><DateTime>2011-03-11T15:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
          <TimeDefine timeId="3"><DateTime>2011-03-11T18:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
          <TimeDefine timeId="4"><DateTime>2011-03-11T21:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
          <TimeDefine timeId="5"><DateTime>2011-03-12T00:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
          <TimeDefine timeId="6"><DateTime>2011-03-12T03:00:00+09:00</DateTime><Duration>PT3H</Duration></TimeDefine>
        </TimeDefines>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>人吉市</Name><Code>4320300</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>錦町</Name><Code>4350100</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>多良木町</Name><Code>4350500</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>湯前町</Name><Code>4350600</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>水上村</Name><Code>4350700</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>相良村</Name><Code>4351000</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>五木村</Name><Code>4351100</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>山江村</Name><Code>4351200</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>球磨村</Name><Code>4351300</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>あさぎり町</Name><Code>4351400</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>水俣市</Name><Code>4320500</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>芦北町</Name><Code>4348200</Code></Area></Item>
        <Item><Kind><Property><Type>大雨浸水危険度</Type><SignificancyPart><Base><Significancy type="大雨浸水危険度" refID="1"><Code>51</Code></Significancy><Significancy type="大雨浸水危険度" refID="2"><Code>41</Code></Significancy><Significancy type="大雨浸水危険度" refID="3"><Code>31</Code></Significancy><Significancy type="大雨浸水危険度" refID="4"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="5"><Code>21</Code></Significancy><Significancy type="大雨浸水危険度" refID="6"><Code>01</Code></Significancy></Base></SignificancyPart></Property></Kind><Area><Name>津奈木町</Name><Code>4348400</Code></Area></Item>
      </TimeSeriesInfo>
    </MeteorologicalInfos>
  </Body>
</Report>
